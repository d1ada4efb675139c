export { typeIconFor } from './tiles.ts';
