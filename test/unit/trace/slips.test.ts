// The two commonest slips, and the correct loops that look like them.
import { describe, expect, test } from "vitest";
import { stepsOf } from "../../support/steps";

// Each row: what it shows, the program, and the kinds of its findings.
const javascript = [
  [
    "a bound one too far",
    "const a = [1, 2]; for (let i = 0; i <= a.length; i++) console.log(a[i]);",
    "past-end",
  ],
  [
    "the same through a kept length",
    "const a = [{}], n = a.length; for (let i = 0; i <= n; i++) a[i].seen = true;",
    "past-end",
  ],
  [
    "a countdown from the length",
    "const s = 'ab'; let r = ''; for (let i = s.length; i >= 0; i--) r += s[i];",
    "past-end",
  ],
  [
    "counting from one",
    "const a = [1, 2]; let t = 0, i = 1; while (i <= a.length) { t += a[i]; i++; }",
    "past-end",
  ],
  [
    "counting from one, made up for",
    "const a = [1, 2]; let t = 0; for (let i = 1; i <= a.length; i++) t += a[i - 1];",
    "",
  ],
  [
    "a difference with the next",
    "const a = [1, 4], d = []; for (let i = 0; i < a.length; i++) d.push(a[i + 1] - a[i]);",
    "past-end",
  ],
  [
    "a field of the next",
    "const a = [{ n: 1 }]; for (let i = 0; i < a.length; i++) if (a[i + 1].n > 0) break;",
    "past-end",
  ],
  [
    "a comparison with the next",
    "const a = [2, 1]; let n = 0; for (let i = 0; i < a.length; i++) if (a[i] > a[i + 1]) n++;",
    "",
  ],
  [
    "a pair of letters as a key",
    "const s = 'IV', v = { IV: 4 }; let n = 0; for (let i = 0; i < s.length; i++) n += v[s[i] + s[i + 1]] ?? 0;",
    "",
  ],
  [
    "a last round that flushes",
    "const a = [1, 1, 2]; let runs = 0; for (let i = 1; i <= a.length; i++) if (a[i] !== a[i - 1]) runs++;",
    "",
  ],
  [
    "a sentinel by default",
    "const a = [2, 1]; let t = 0; for (let i = 0; i <= a.length; i++) { const h = a[i] ?? 0; t += h; }",
    "",
  ],
  [
    "a read that ends the loop",
    "const a = [2, 1]; for (let i = 0; i <= a.length; i++) { const x = a[i]; if (!x) break; }",
    "",
  ],
  [
    "a look ahead, and an unrelated error",
    "const a = [1]; for (let i = 0; i < a.length; i++) if (a[i] > a[i + 1]); a.none.x;",
    "",
  ],
  [
    "a forgotten step",
    "const a = [1]; let i = 0; while (i < a.length) console.log(a[i]);",
    "endless",
  ],
  [
    "a forgotten step, with a call",
    "const a = [1], f = (x) => x; let i = 0; while (i < a.length) f(a[i]);",
    "endless",
  ],
  [
    "a forgotten step, with a push",
    "const a = [1], out = []; let i = 0; while (i < a.length) out.push(a[i] * 2);",
    "endless",
  ],
  [
    "a continue ahead of the step",
    "const a = [1, -1, 2], out = []; let i = 0; while (i < a.length) { if (a[i] < 0) continue; out.push(a[i]); i++; }",
    "endless",
  ],
  [
    "no step where nothing is removed",
    "const a = [2, 1]; let i = 0; while (i < a.length) if (a[i] % 2 === 0) a.splice(i, 1);",
    "endless",
  ],
  [
    "a binary search that keeps its middle",
    "const a = [1, 3]; let lo = 0, hi = 1; while (lo < hi) { const mid = Math.floor((lo + hi) / 2); if (a[mid] < 3) lo = mid; else hi = mid; }",
    "endless",
  ],
  [
    "the wrong counter",
    "const g = [[1], [2]]; let n = 0; for (let i = 0; i < 2; i++) for (let j = 0; j < 2; n++) g[i][j] = 0;",
    "endless",
  ],
  [
    "a list that is never followed",
    "let node = { value: 1, next: null }, sum = 0; while (node !== null) sum += node.value;",
    "endless",
  ],
  ["a countdown that is not counted", "let n = 3; while (n > 0) console.log(n);", "endless"],
  [
    "a break on another variable",
    "const a = [1]; let i = 0, t = 0; while (i < a.length) { t += a[i]; if (t > 50) break; }",
    "",
  ],
  [
    "a flag that a helper sets",
    "let done = false, n = 0; const tick = () => { done = ++n > 50; }; while (!done) tick();",
    "",
  ],
  [
    "a field that is counted through an alias",
    "const o = { at: { n: 0 } }, at = o.at; while (o.at.n < 50) at.n++;",
    "",
  ],
  [
    "a list that grows through an alias",
    "const a = [], b = a; while (a.length < 50) b.push(0);",
    "",
  ],
  [
    "a getter that counts",
    "let n = 0; const o = { get more() { return n++ < 50; } }; let t = 0; while (o.more) t++;",
    "",
  ],
  [
    "a getter of an element that counts",
    "let n = 0; const all = [{ get more() { return n++ < 50; } }]; let i = 0; while (all[i].more);",
    "",
  ],
  [
    "drawing until a rare value",
    "let x = 0; while (x !== 7) x = Math.floor(Math.random() * 200);",
    "",
  ],
  [
    "a slot that is counted down",
    "const a = [60]; let i = 0; while (i < a.length) { if (a[i] > 0) a[i]--; else i++; }",
    "",
  ],
  [
    "waiting for a timer",
    "let ready = false; setTimeout(() => (ready = true), 500); (async () => { while (!ready) await new Promise((go) => setTimeout(go, 10)); })();",
    "",
  ],
  [
    "a helper that throws in the end",
    "const a = [1]; let n = 0, i = 0; const f = () => { if (++n > 50) throw 0; }; try { while (i < a.length) f(a[i]); } catch {}",
    "",
  ],
  [
    "a rotation until a value is first",
    "const q = [1, 1, 1, 1, 1, 1, 1, 1, 2]; while (q[0] !== 2) q.push(q.shift());",
    "",
  ],
  [
    "a regular expression that keeps its place",
    "const re = /a/g, s = 'a'.repeat(20); let n = 0; while (re.test(s)) n++;",
    "",
  ],
];

const ruby = [
  [
    "a forgotten step, with a call",
    "def show(x) = puts(x * 2); a = [1]; i = 0; show(a[i]) while i < a.size",
    "endless",
  ],
  ["a range that includes the size", "a = [1, 2]; (0..a.size).each { |i| p a[i] }", "past-end"],
  ["upto the size", "a = [1, 2]; t = 0; 0.upto(a.length) { |i| t += a[i] }", "past-end"],
  [
    "a while one too far",
    "s = 'ab'; i = 0; while i <= s.size do print s[i]; i += 1 end",
    "past-end",
  ],
  [
    "a difference with the next",
    "a = [1, 4]; a.size.times.map { |i| a[i + 1] - a[i] }",
    "past-end",
  ],
  [
    "a comparison with the next",
    "a = [1, 1]; n = 0; (0...a.size).each { |i| n += 1 if a[i] != a[i + 1] }",
    "",
  ],
  ["a sentinel by default", "a = [2, 1]; t = 0; (0..a.size).each { |i| t += a[i] || 0 }", ""],
  [
    "a read that ends the loop",
    "a = [2, 1]; (0..a.size).each { |i| x = a[i]; break if x.nil? }",
    "",
  ],
  ["a forgotten step", "a = [1]; i = 0; t = 0; while i < a.size do t += a[i] end", "endless"],
  [
    "a forgotten step, with a push",
    "a = [1]; i = 0; out = []; until i == a.length do out << a[i] end",
    "endless",
  ],
  [
    "a next ahead of the step",
    "a = [1, -1]; i = 0; while i < a.size do next if a[i].negative?; i += 1 end",
    "endless",
  ],
  ["a loop whose break never comes", "i = 0; loop { puts i; break if i >= 3 }", "endless"],
  [
    "a binary search that keeps its middle",
    "a = [1, 3]; lo = 0; hi = 1; while lo < hi do mid = (lo + hi) / 2; if a[mid] < 3 then lo = mid else hi = mid end end",
    "endless",
  ],
  ["a queue that is only looked at", "q = [1]; puts q.first until q.empty?", "endless"],
  [
    "a counter that the body makes",
    "go = true; while go do n ||= 0; n += 1; go = false if n > 50 end",
    "",
  ],
  [
    "a flag that a method sets",
    "@n = 0; @done = false; def tick = @done = (@n += 1) > 50; tick until @done",
    "",
  ],
  ["a string that changes in place", "s = +'aa'; s.succ! while s != 'cz'", ""],
  [
    "a shuffle through an alias",
    "a = [*1..9]; b = a; goal = a.rotate(8); b.rotate! until a == goal",
    "",
  ],
  [
    "an enumerator that runs out",
    "e = [0, 0, 0, 0, 0, 0, 0, 0].each; i = 0; loop { x = e.next; break if i > 0 }",
    "",
  ],
  [
    "a slot that is counted down",
    "a = [60]; i = 0; while i < a.size do a[i] > 0 ? a[i] -= 1 : i += 1 end",
    "",
  ],
  ["drawing until a rare value", "x = 0; x = rand(200) until x == 7", ""],
];

describe.each([
  ["js", javascript],
  ["rb", ruby],
])("%s", (dialect, rows) => {
  test.each(rows)("%s", async (_, code, expected) => {
    const { report } = await stepsOf(code, dialect, { limits: { seconds: 20 } });
    expect(report.findings.map(({ kind }) => kind).join()).toBe(expected);
    expect(report.limit).toBe(expected === "endless" ? "no progress" : null);
    expect(report.steps).toBeGreaterThan(0);
  });
});

test.each([
  ["let i = 0, n = 3; while (i < n) console.log([1][i]);", "i and n never change"],
  ["const a = [1]; let i = 0, n = 3; while (i < n) console.log(a[i]);", "i never changes"],
  ["const a = [1, -1]; let i = 0; while (i < a.length) if (a[i] > 0) i++;", "i stops changing"],
])("the headline of %s names what is stuck", async (code, names) => {
  expect((await stepsOf(code)).headline).toBe(`The loop does not end: ${names}`);
});
