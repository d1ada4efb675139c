import { formatCount, formatDecimal, message } from './messages.ts';

const sizeUnits = ['kB', 'MB', 'GB', 'TB', 'PB', 'EB'];

/** At most six characters, in powers of 1,000. */
export function formatSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  let value = bytes / 1000;
  let unit = 0;
  for (; value >= 999.5 && unit < sizeUnits.length - 1; unit++) value /= 1000;
  return `${formatDecimal(value, value < 9.95 ? 1 : 0)} ${sizeUnits[unit]}`;
}

function twoDigits(value: number): string {
  return String(value).padStart(2, '0');
}

export function formatClock(milliseconds: number): string {
  const date = new Date(milliseconds);
  return `${twoDigits(date.getHours())}:${twoDigits(date.getMinutes())}`;
}

export function formatDate(milliseconds: number): string {
  const date = new Date(milliseconds);
  if (Number.isNaN(date.getTime())) return '?';
  return message('{year}-{month}-{day} {time}', {
    year: date.getFullYear(),
    month: twoDigits(date.getMonth() + 1),
    day: twoDigits(date.getDate()),
    time: formatClock(milliseconds),
  });
}

const typeLetters = '?pc?d?b?-?l?s???';
const specialBits = [
  { bit: 0o4000, letter: 's' },
  { bit: 0o2000, letter: 's' },
  { bit: 0o1000, letter: 't' },
];

/** A file mode as `ls -l` writes it. */
export function formatMode(mode: number): string {
  const triples = specialBits.map(({ bit, letter }, index) => {
    const bits = mode >> (6 - index * 3);
    const [on, off] = mode & bit ? [letter, letter.toUpperCase()] : ['x', '-'];
    return (bits & 4 ? 'r' : '-') + (bits & 2 ? 'w' : '-') + (bits & 1 ? on : off);
  });
  return typeLetters.charAt((mode >> 12) & 15) + triples.join('');
}

/** As 0:12 or 1:02:03. */
export function formatDuration(seconds: number): string {
  const whole = Math.ceil(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(whole % 60)}`;
}

export function formatOctal(mode: number): string {
  return (mode & 0o7777).toString(8).padStart(4, '0');
}

/** K and M are rounded up, as `du` does. */
export function formatSizeAs(bytes: number, format: 'auto' | 'bytes' | 'k' | 'm'): string {
  if (format === 'auto') return formatSize(bytes);
  const [unit, name] = ({ bytes: [1, 'B'], k: [1024, 'K'], m: [1024 ** 2, 'M'] } as const)[format];
  return `${formatCount(Math.ceil(bytes / unit))} ${name}`;
}
