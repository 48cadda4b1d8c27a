// The tools' messages, from `locales/*/web.ftl`.

import { FluentBundle, FluentResource } from "@fluent/bundle";

export type Language = "en" | "es";

/** The build writes it in. */
declare const WORDS: Record<Language, string>;

const bundles = new Map<Language, FluentBundle>();

export function language(): Language {
  return document.documentElement.lang === "es" ? "es" : "en";
}

export function say(key: string, values: Record<string, string | number> = {}): string {
  let bundle = bundles.get(language());
  if (!bundle) {
    bundle = new FluentBundle(language(), { useIsolating: false });
    bundle.addResource(new FluentResource(WORDS[language()]));
    bundles.set(language(), bundle);
  }
  const pattern = bundle.getMessage(key)?.value;
  return pattern ? bundle.formatPattern(pattern, values, []) : key;
}
