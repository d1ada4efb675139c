/** Set by the build, from package.json. */
declare const TOPAZ_VERSION: string;

export const versionNumber = (): string => TOPAZ_VERSION;
