export function show(title, figures, digits = 0) {
  const cells = Object.entries(figures).map(([name, value]) => `${name} ${value.toFixed(digits)}`);
  console.log(`${title}\n    ${cells.join('   ')}`);
}

export function target(text, value, limit) {
  if (!(value <= limit)) process.exitCode = 1;
  console.log(
    `    ${value <= limit ? 'met   ' : 'MISSED'} ${text}: ${value.toFixed(2)} (at most ${limit})`,
  );
}
