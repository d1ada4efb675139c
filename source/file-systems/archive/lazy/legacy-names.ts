// Guesses the encoding of an archive's names. They are often too few for statistics alone, so each
// reading is also weighed by how usual its letters are in its language.
import { analyse } from 'chardet';
import iconv from 'iconv-lite';

export { iconv };

/** From 0 to 1, for a run of characters beyond ASCII. `inWord` says that a plain letter touches it. */
type Likelihood = (run: string, inWord: boolean, encoding: string) => number;

const mean = (run: string, each: (letter: string) => number): number =>
  [...run].reduce((sum, letter) => sum + each(letter), 0) / [...run].length;

const changesCase = (run: string): boolean => /\p{Ll}\p{Lu}/u.test(run);

const western: Likelihood = (run, inWord) =>
  mean(run, (letter) =>
    /[äöüßéèêàáâãçíñóôõúåøæ]/i.test(letter)
      ? 0.9
      : /\p{L}/u.test(letter)
        ? 0.5
        : /[©®°£§´’–]/.test(letter)
          ? 0.4
          : 0,
  ) * (run.length > 2 ? 0.3 : inWord ? 1 : 0.6);

const russianByFrequency = 'оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё';

const cyrillic: Likelihood = (run, inWord) =>
  mean(run, (letter) => {
    const rank = russianByFrequency.indexOf(letter.toLowerCase());
    return rank < 0 ? 0 : 1 - rank / 50;
  }) * (inWord || changesCase(run) || run.length < 2 ? 0.4 : 1);

/** Each of these standards puts its common characters first, up to this leading byte. */
const common = {
  shift_jis: [0x81, 0x98],
  'euc-jp': [0xa1, 0xcf],
  gbk: [0xb0, 0xd7],
  big5: [0xa4, 0xc6],
  'euc-kr': [0xb0, 0xc8],
};

const eastAsian: Likelihood = (run, inWord, encoding) =>
  mean(run, (letter) => {
    const [lead = 0, trail] = iconv.encode(letter, encoding);
    const [first = 0, last = 0] = common[encoding as keyof typeof common];
    if (/[ぁ-ヶー]/.test(letter) && /jis|jp/.test(encoding)) return 1;
    const isCommon = lead >= first && lead <= last && (encoding !== 'gbk' || Number(trail) > 0xa0);
    return /[\p{Script=Han}가-힣]/u.test(letter) ? (isCommon ? 0.85 : 0.2) : 0.1;
  }) * (inWord && run.length === 1 ? 0.5 : 1);

/** Of equals, the earlier wins. */
const candidates: readonly (readonly [encoding: string, Likelihood, locale?: RegExp])[] = [
  ['windows-1252', western],
  ['cp850', western],
  ['cp866', cyrillic, /^(ru|uk|be)/],
  ['windows-1251', cyrillic, /^(ru|uk|be|bg)/],
  ['koi8-r', cyrillic, /^ru/],
  ['shift_jis', eastAsian, /^ja/],
  ['euc-jp', eastAsian, /^ja/],
  ['gbk', eastAsian, /^zh_(CN|SG)/],
  ['big5', eastAsian, /^zh_(TW|HK)/],
  ['euc-kr', eastAsian, /^ko/],
];

export function guessNameEncoding(names: Buffer): string {
  const { LC_ALL, LANG = '' } = process.env;
  const [statistical] = names.filter((byte) => byte > 0x7f).length >= 40 ? analyse(names) : [];
  const favoured = statistical?.name.toLowerCase().replace('gb18030', 'gbk');
  const scores = candidates.map(([encoding, likelihood, locale]) => {
    const text = iconv.decode(names, encoding);
    const runs = [...text.matchAll(/[^\0-\x7f]+/g)];
    const sum = runs.reduce((own, { 0: run, index }) => {
      const inWord = /[a-z]/i.test(`${text[index - 1] ?? ''}${text[index + run.length] ?? ''}`);
      return own + run.length * (run.includes('\ufffd') ? 0 : likelihood(run, inWord, encoding));
    }, 0);
    const length = runs.reduce((own, [run]) => own + run.length, 0);
    return (
      (sum / length) *
        (locale?.test(LC_ALL || LANG) ? 1.15 : 1) *
        (encoding === favoured ? 1.1 : 1) || 0
    );
  });
  return candidates[scores.indexOf(Math.max(...scores))]?.[0] ?? 'windows-1252';
}
