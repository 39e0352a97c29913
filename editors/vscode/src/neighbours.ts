/** Other extensions for Scheme and Racket, to which Relata leaves the files with no miniKanren. */

export const languages = ["scheme", "racket"] as const;
export type Language = (typeof languages)[number];

/** The parts of an extension's package.json that say what it serves. */
export interface Manifest {
  main?: string;
  browser?: string;
  activationEvents?: string[];
  contributes?: { languages?: { id: string }[] };
}

/** The languages for which none of these extensions runs any code. */
export function languagesLeftUnserved(others: Manifest[]): Language[] {
  const serves = (manifest: Manifest, language: Language) =>
    Boolean(manifest.main ?? manifest.browser) &&
    (manifest.activationEvents?.includes(`onLanguage:${language}`) === true ||
      manifest.contributes?.languages?.some(({ id }) => id === language));
  return languages.filter((language) => !others.some((other) => serves(other, language)));
}
