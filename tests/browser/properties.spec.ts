// Seeded properties of the readers in TypeScript. FUZZ_RUNS and FUZZ_SEED make a longer or another search.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";

import { expect, test } from "@playwright/test";
import fc from "fast-check";

import { MOST_LINK_CHARACTERS, readRequest } from "../../src/web/tools/host-request.ts";
import { type Lesson, LessonError, MOST_CHARACTERS, readLesson } from "../../src/web/tools/lesson-text.ts";

fc.configureGlobal({ numRuns: Number(process.env.FUZZ_RUNS ?? 2000), seed: Number(process.env.FUZZ_SEED ?? 1) });

const SHIPPED = readdirSync("lessons").map((file) => readFileSync(`lessons/${file}`, "utf8"));
const WORDS = ["step", "title", "text", "try", "answer", " es", "model=sir", "text=", "umbral lesson 1", "__proto__"];
const SIGNS = [..."\n\r\t :#&=`\0\ufeff\u2028\u00a0", "\ud800", "\nstep:", "\n# ", "\n  "];
const scrap = fc.string({ unit: fc.oneof(fc.constantFrom(...WORDS, ...SIGNS), fc.string({ unit: "binary" })) });

const spliced = fc
  .tuple(
    fc.constantFrom("umbral lesson 1\n", ...SHIPPED),
    fc.array(fc.tuple(fc.nat(), fc.nat(40), scrap), { maxLength: 4 }),
  )
  .map(([whole, edits]) =>
    edits.reduce((text, [place, cut, added]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + added + text.slice(at + cut);
    }, whole),
  );

function printed({ title, steps }: Lesson): string[] {
  const lines = (key: string, wording: Lesson["title"]) =>
    Object.entries(wording).map(([language, text]) => `${key}${language === "es" ? " es" : ""}: ${text}`);
  const step = ({ link, ...wordings }: Lesson["steps"][number]) => [
    `step: #${link}`,
    ...Object.entries(wordings).flatMap(([key, wording]) => lines(key, wording)),
  ];
  return ["umbral lesson 1", ...lines("title", title), ...steps.flatMap(step)];
}

test("a damaged lesson is refused at one of its lines, or is read as one that can be written out again", () => {
  const outcomes = new Set<string>();
  const check = (text: string, gap: string) => {
    let lesson: Lesson;
    try {
      lesson = readLesson(text);
    } catch (error) {
      if (!(error instanceof LessonError)) throw error;
      outcomes.add(error.fault);
      return error.line <= text.split(/\r\n?|\n/).length;
    }
    outcomes.add("read");
    // Playwright reports each `expect` as a step, which makes a long search crawl.
    assert.match(lesson.steps[0].link, /(model|scenario|text)=/);
    assert.deepEqual(readLesson(printed(lesson).join(gap)), lesson);
  };
  fc.assert(fc.property(spliced, fc.constantFrom("\n", "\r\n", "\r", "\n\n  ", "\n# note\n", "\n#\n"), check));
  expect([...outcomes]).toEqual(expect.arrayContaining(["read", "head", "line", "twice", "empty"]));
});

test("a lesson's steps cannot multiply its size without bound", () => {
  const text = `umbral lesson 1\nstep: text=${"x".repeat(MOST_CHARACTERS / 2)}${"\nstep: a=1".repeat(9000)}`;
  expect(() => readLesson(text)).toThrow("large");
});

const KNOWN = ["beta", "I(0)"];
const anything = fc.anything({
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withSparseArray: true,
  withTypedArray: true,
  maxDepth: 2,
});
const mostly = <T>(usual: fc.Arbitrary<T>) => fc.oneof({ arbitrary: usual, weight: 3 }, anything);
const message = fc.record({
  umbral: mostly(fc.constant(1)),
  type: mostly(fc.constantFrom("set", "set", "open", "get", "watch", "fit", "constructor")),
  values: mostly(fc.dictionary(fc.constantFrom(...KNOWN, "__proto__", "lang"), mostly(fc.double()), { maxKeys: 2 })),
  link: mostly(scrap),
});

test("a host's message is refused with a reason, or is a request with nothing amiss", () => {
  const outcomes = new Set<string>();
  const check = (posted: Record<string, unknown>) => {
    let request: ReturnType<typeof readRequest>;
    try {
      request = readRequest(structuredClone(posted), KNOWN);
    } catch (error) {
      return /must be|no value|version 1/.test((error as Error).message);
    }
    outcomes.add(request.type);
    if (posted.umbral !== 1 || request.type !== posted.type) return false;
    if (request.type === "open") return !request.link.includes("#") && String(posted.link).endsWith(request.link);
    if (request.type !== "set") return true;
    const isSound = ([key, value]: [string, number]) => KNOWN.includes(key) && value - value === 0;
    return {}.toString.call(request.values) === "[object Object]" && Object.entries(request.values).every(isSound);
  };
  fc.assert(fc.property(message, check));
  expect(outcomes.size).toBe(5);
});

test("what once got past the readers no longer does", () => {
  for (const values of [new Map([["beta", 1]]), new Date(), new Uint8Array()]) {
    expect(() => readRequest({ umbral: 1, type: "set", values }, KNOWN)).toThrow("an object of numbers");
  }
  const link = "#".repeat(MOST_LINK_CHARACTERS + 1);
  expect(() => readRequest({ umbral: 1, type: "open", link }, KNOWN)).toThrow("2 MB");
  expect(readLesson("umbral lesson 1\n#\nstep: model=sir").steps).toHaveLength(1);
});
