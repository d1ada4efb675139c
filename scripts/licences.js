import { readdirSync, readFileSync } from 'node:fs';

/** The licence of each package that one of the bundled files comes from. */
export function licenceNotices(files) {
  const folders = new Set(
    [...files].map((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0]),
  );
  const notices = [...folders]
    .filter(Boolean)
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
      const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
      return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : ''}`;
    });
  return `${notices.join(`\n\n${'-'.repeat(72)}\n\n`)}\n`;
}
