import './set-up.js';

// npm runs scripts in the checkout, but Topaz should open where the user typed `npm start`.
if (process.env.INIT_CWD) {
  process.chdir(process.env.INIT_CWD);
  process.env.PWD = process.env.INIT_CWD;
}
await import('../dist/topaz.cjs');
