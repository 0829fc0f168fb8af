// Every fixture through every feature. A case that cannot pass yet has today's result in
// shortfalls.json, so that mending it fails this test until the entry is deleted.
import { describe, expect, test } from "vitest";
import { CASES, FEATURES } from "./cases";
import shortfalls from "./shortfalls.json";

describe.each(Object.entries(FEATURES))("%s", (feature, [takes, judge]) => {
  test.each(CASES.filter(takes))("$name", async (entry) => {
    expect(await judge(entry)).toBe(shortfalls[feature]?.[entry.name] ?? null);
  });
});
