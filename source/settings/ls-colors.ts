import { applyRendition, type Style } from '../terminal/style.ts';

/** For ls, a zero for special permissions means that the entry is coloured as any other. */
const switchedOff = /^(su|sg|st|ow|tw)=00?$/;

/** The styles of LS_COLORS: by two-letter code for a kind of entry, and by the end of a name. */
export class LsColors {
  private readonly byCode = new Map<string, string>();
  private readonly bySuffix = new Map<string, string>();
  private readonly styles = new Map<string, Style>();
  private readonly suffixLengths: readonly number[];

  constructor(variable: string) {
    for (const rule of variable.split(':')) {
      const [, key = '', parameters = ''] = /^(.+)=([\d;]+)$/.exec(rule) ?? [];
      if (key.startsWith('*')) this.bySuffix.set(key.slice(1).toLowerCase(), parameters);
      else if (switchedOff.test(rule)) this.byCode.delete(key);
      else if (key) this.byCode.set(key, parameters);
    }
    const lengths = new Set([...this.bySuffix.keys()].map((suffix) => suffix.length));
    this.suffixLengths = [...lengths].sort((first, second) => second - first);
  }

  forCode(code: string): Style | undefined {
    return this.style(this.byCode.get(code));
  }

  forName(name: string): Style | undefined {
    const lower = name.toLowerCase();
    for (const length of this.suffixLengths) {
      const parameters = this.bySuffix.get(lower.slice(-length));
      if (parameters) return this.style(parameters);
    }
    return this.forCode('fi');
  }

  private style(parameters: string | undefined): Style | undefined {
    if (!parameters) return undefined;
    if (!this.styles.has(parameters)) this.styles.set(parameters, applyRendition({}, parameters));
    return this.styles.get(parameters);
  }
}
