import { describe, expect, test } from "vitest";
import { inspectText } from "../../support/inspect";

async function findingsOf(code, dialect) {
  const { report } = await inspectText(code, { dialect, data: "as-is", limits: { steps: 20_000 } });
  expect(report.steps > 0 || report.findings.length > 0).toBe(true);
  return report.findings.map(({ kind, elements }) => [kind, ...elements].join(" ")).join("; ");
}

// Each row: what it shows, the program, and its findings with their elements.
const javascript = [
  [
    "an index kept by a timer",
    "const a = [...'xyz']; a.forEach((_, i) => { if (i < 2) setTimeout(() => a.splice(i, 1)); });",
    'stale-index "z"',
  ],
  [
    "indices kept by timers that fire from the top",
    "const a = [...'xyz']; a.forEach((_, i) => setTimeout(() => a.splice(i, 1), 9 - i));",
    "",
  ],
  [
    "indices as keys",
    "const a = [1, 1, 2]; for (const k of Object.keys(a).slice(0, 2)) a.splice(k, 1);",
    "stale-index 2",
  ],
  [
    "a skip at the very end",
    "const a = [1, 2, 3]; for (const x of a) if (x === 2) a.splice(1, 1);",
    "skipped 3",
  ],
  [
    "removing the last element",
    "const a = [1, 2, 3]; for (const x of a) if (x === 3) a.pop();",
    "",
  ],
  [
    "removing behind the cursor",
    "const a = [1, 2, 3, 4]; for (const x of a) if (x === 2) a.shift();",
    "skipped 3",
  ],
  [
    "removing two",
    "const a = [1, 2, 3, 4, 5]; for (const x of a) if (x === 2) a.splice(0, 2);",
    "skipped 3 4",
  ],
  ["removing ahead", "const a = [1, 2, 3, 4]; for (const x of a) if (x === 1) a.splice(1, 1);", ""],
  [
    "a skip ahead of a later break",
    "const a = [1, 2, 3, 4]; for (const x of a) { if (x === 1) a.shift(); else break; }",
    "skipped 2",
  ],
  [
    "a restart",
    "const a = [1, 2, 2, 3]; for (let i = 0; i < a.length; i++) if (a[i] === 2) { a.splice(i, 1); i = -1; }",
    "",
  ],
  [
    "a look back",
    "const a = [...'abba']; for (let i = 0; i < a.length - 1; i++) if (a[i] === a[i + 1]) { a.splice(i, 2); i = Math.max(-1, i - 2); }",
    "",
  ],
  [
    "pairs, compensated",
    "const a = [1, 2, 3, 4, 5, 6]; for (let i = 0; i < a.length; i += 2) if (a[i] === 1) { a.splice(i, 2); i -= 2; }",
    "",
  ],
  [
    "pairs, not compensated",
    "const a = [1, 2, 3, 4, 5, 6]; for (let i = 0; i < a.length; i += 2) if (a[i] === 1) a.splice(i, 2);",
    "skipped 3",
  ],
  [
    "a last slot that the test leaves out",
    "const a = [1, 1]; for (let i = 0; i < a.length - 1; i++) if (a[i] === a[i + 1]) a.splice(i, 1);",
    "",
  ],
  [
    "a flag that ends the loop",
    "const a = [1, 2, 3]; let done = false; for (let i = 0; i < a.length && !done; i++) if (a[i] === 2) { a.splice(i, 1); done = true; }",
    "",
  ],
  [
    "a lowered bound with no step back",
    "const a = [1, 2, 3]; for (let i = 0, n = a.length; i < n; i++) if (a[i] === 2) { a.splice(i, 1); n--; }",
    "skipped 3",
  ],
  [
    "an insertion under forEach's cached length",
    "const a = [1, 2, 3]; a.forEach((x, i) => { if (x === 1) a.splice(i + 1, 0, 9); });",
    "skipped 3",
  ],
  [
    "an insertion that is stepped over",
    "const a = [1, 2, 3]; for (let i = 0; i < a.length; i++) if (a[i] === 2) a.splice(i++, 0, 9);",
    "",
  ],
  ["an append under forEach", "const a = [1, 2]; a.forEach((x) => a.push(x));", ""],
  [
    "an insertion below a countdown",
    "const a = [1, 2, 3]; for (let i = 2; i >= 0; i--) if (a[i] === 3) a.unshift(0);",
    "skipped 2",
  ],
  [
    "a removal below a countdown",
    "const a = [1, 2, 3, 4]; for (let i = 3; i >= 0; i--) if (a[i] === 3 && a[0] === 1) a.shift();",
    "revisited 3",
  ],
  [
    "swap and pop",
    "const a = [1, 2, 3]; for (let i = 0; i < a.length; i++) if (a[i] === 1) { a[i] = a[a.length - 1]; a.pop(); }",
    "skipped 3",
  ],
  [
    "pop and write",
    "const a = [1, 2, 3]; for (let i = 0; i < a.length; i++) if (a[i] === 1) { const last = a.pop(); a[i] = last; }",
    "skipped 3",
  ],
  [
    "swap and pop, compensated",
    "const a = [1, 2, 1, 1]; for (let i = 0; i < a.length; i++) if (a[i] === 1) { a[i] = a[a.length - 1]; a.pop(); i--; }",
    "",
  ],
  [
    "swap and pop, counting down",
    "const a = [1, 2, 1, 3]; for (let i = a.length - 1; i >= 0; i--) if (a[i] === 1) { a[i] = a[a.length - 1]; a.pop(); }",
    "",
  ],
  [
    "a bubble sort",
    "const a = [3, 1, 2, 1]; for (let k = 0; k < a.length; k++) for (let i = 0; i < a.length - 1; i++) if (a[i] > a[i + 1]) [a[i], a[i + 1]] = [a[i + 1], a[i]];",
    "",
  ],
  [
    "an insertion sort by splice",
    "const a = [3, 1, 2, 1]; for (let i = 1; i < a.length; i++) { const [x] = a.splice(i, 1); let j = 0; while (j < i && a[j] <= x) j++; a.splice(j, 0, x); }",
    "",
  ],
  [
    "a compaction by hand",
    "const a = [1, 2, 1, 3]; let w = 0; for (let r = 0; r < a.length; r++) if (a[r] !== 1) a[w++] = a[r]; a.length = w;",
    "",
  ],
  [
    "a compaction by hand, inside another loop",
    "const a = [1, 2, 3]; function drop(x) { let w = 0; for (const y of a) if (y !== x) a[w++] = y; a.length = w; } for (const x of a) if (x === 1) drop(x);",
    "skipped 2",
  ],
  [
    "backtracking over equal values",
    "const a = [1, 1, 2]; (function go() { for (let i = 0; i < a.length; i++) { const [x] = a.splice(i, 1); go(); a.splice(i, 0, x); } })();",
    "",
  ],
  [
    "moving to the front",
    "const a = [1, 2, 3, 4]; for (let i = 0; i < a.length; i++) if (a[i] % 2 === 0) a.unshift(a.splice(i, 1)[0]);",
    "",
  ],
  [
    "moving to the end",
    "const a = [1, 2, 3]; let once = true; for (const x of a) if (once) { once = false; a.splice(0, 1); a.push(x); }",
    "skipped 2; revisited 1",
  ],
  [
    "a sort in the body",
    "const a = [3, 1, 2]; for (const x of a) a.sort();",
    "skipped 1; revisited 3",
  ],
  [
    "a search that marks on arrival",
    "const [a, b] = [{}, {}]; a.to = [b, a]; b.to = [a]; const seen = new Set(), q = [a]; for (const n of q) { if (seen.has(n)) continue; seen.add(n); q.push(...n.to); }",
    "",
  ],
  [
    "a drain that requeues",
    "const q = [1, 2]; let n = 0; while (q.length) { const x = q.shift(); if (n++ < 2) q.push(x); }",
    "",
  ],
  [
    "a drain counted against the live length",
    "const q = [1, 2, 3, 4]; for (let i = 0; i < q.length; i++) q.shift();",
    "skipped 3 4",
  ],
  [
    "a cached length",
    "const a = [1, 2, 3]; for (let i = 0, n = a.length; i < n; i++) if (a[i] === 1) a.splice(i, 1);",
    "skipped 2; past-end",
  ],
  [
    "a set entry put back once",
    "const s = new Set([1, 2]); let once = true; for (const x of s) if (once) { once = false; s.delete(x); s.add(x); }",
    "revisited 1",
  ],
  [
    "a saved index",
    "const a = ['x', 'y', 'z']; const at = a.indexOf('y'); a.shift(); a.splice(at, 1);",
    'stale-index "z"',
  ],
  [
    "indices applied through a helper",
    "const a = [...'abcd']; const removeAt = (at) => a.splice(at, 1); for (const slot of [0, 1]) removeAt(slot);",
    'stale-index "c"',
  ],
  [
    "two conditions that both remove",
    "const a = [6, 1]; for (let i = a.length - 1; i >= 0; i--) { const x = a[i]; if (x % 2 === 0) a.splice(i, 1); if (x % 3 === 0) a.splice(i, 1); }",
    "stale-index 1",
  ],
  [
    "removing a stretch at one index",
    "const a = [0, 0, 1, 0]; for (let i = 0; i < a.length; i++) while (a[i] === 0) a.splice(i, 1);",
    "",
  ],
  [
    "a flag and its value",
    "const a = ['-o', 'out', 'x']; for (let i = 0; i < a.length; i++) if (a[i] === '-o') { a.splice(i, 1); const [name] = a.splice(i, 1); i--; }",
    "",
  ],
  [
    "a log of who acted",
    "const [a, b] = [{ n: 0 }, { n: 0 }], log = []; function act(who) { log.push(who); who.n++; } for (const who of [a, b, b]) act(who);",
    "",
  ],
  [
    "a shared value that nobody changes",
    "const a = Array(3).fill([]); for (let i = 0; i < a.length; i++) a[i] = [i]; a[0].push(1);",
    "",
  ],
  [
    "a path collected without a copy",
    "const out = [], path = []; (function go(n) { if (n === 0) return out.push(path); for (const x of [1, 2]) { path.push(x); go(n - 1); path.pop(); } })(1);",
    "aliased [2]",
  ],
  [
    "a loop that hangs without feeding",
    "const a = [1]; for (let i = 0; i < a.length; i++) if (a[i] > 0) i--;",
    "endless",
  ],
  [
    "many single removals",
    "const a = Array.from({ length: 1000 }, (_, i) => i); for (let i = 0; i < a.length; i++) a.splice(i--, 1);",
    "quadratic",
  ],
  [
    "two workers that each remove the head after waiting",
    "const q = [1, 2, 3]; const work = async () => { while (q.length) { await q[0]; q.shift(); } }; work(); work();",
    "stale-index 2 3",
  ],
  [
    "two workers that take before waiting",
    "const q = [1, 2, 3]; const work = async () => { while (q.length) await q.shift(); }; work(); work();",
    "",
  ],
  [
    "a path that an inner function stores",
    "function f() { const all = [], path = []; (function go(n) { all.push(path); if (n) { path.push(n); go(n - 1); } })(1); } f();",
    "aliased [1]",
  ],
  [
    "an object that a stack holds once for each level",
    "function f() { const at = { n: 0 }, stack = []; (function go(n) { stack.push(at); at.n++; for (const _ of n) go([]); stack.pop(); })([1]); } f();",
    "",
  ],
  [
    "an object made in the head of a for",
    "const all = []; for (const at = { n: 0 }; at.n < 2; at.n++) all.push(at);",
    "aliased { n: 2 }",
  ],
  [
    "a walk along links that changes each node",
    "const all = []; for (let at = { next: {} }; at; at = at.next) { all.push(at); at.seen = all.map(Boolean); }",
    "",
  ],
  [
    "an object under another name in each round",
    "const blank = {}, all = []; for (const n of [1, 2]) { const item = blank; item.n = n; all.push(item); }",
    "aliased { n: 2 }",
  ],
  [
    "the target of Object.assign in each slot",
    "const base = {}; [{ n: 1 }, { n: 2 }].map((each) => Object.assign(base, each));",
    "aliased { n: 2 }",
  ],
  [
    "a new target of Object.assign for each slot",
    "const base = {}; [{ n: 1 }, { n: 2 }].map((each) => Object.assign({}, base, each));",
    "",
  ],
  [
    "a list that is spread anew around one object",
    "let all = []; const row = {}; for (const n of [1, 2]) { row.n = n; all = [...all, row]; }",
    "aliased { n: 2 }",
  ],
  [
    "a list that concat rebuilds around one object",
    "let all = []; const row = {}; for (const n of [1, 2]) { row.n = n; all = all.concat([row]); }",
    "aliased { n: 2 }",
  ],
  [
    "a list that is spread anew around each new object",
    "let all = [], row; for (const n of [1, 2]) { row = {}; row.n = n; all = [...all, row]; }",
    "",
  ],
  [
    "a selection sort by splice",
    "const a = [5, 2, 4, 1, 3]; for (let i = 0; i < a.length; i++) { let m = i; for (let j = i + 1; j < a.length; j++) if (a[j] < a[m]) m = j; a.splice(i, 0, a.splice(m, 1)[0]); }",
    "",
  ],
  [
    "a selection sort that moves through a helper",
    "const a = [3, 1, 2], move = (from, to) => a.splice(to, 0, ...a.splice(from, 1)); for (let i = 0; i < a.length; i++) { let m = i; for (let j = i; j < a.length; j++) if (a[j] < a[m]) m = j; move(m, i); }",
    "",
  ],
  [
    "a listener that a helper moves to the front",
    "const a = [1, 2, 3], raise = (x) => a.unshift(...a.splice(a.indexOf(x), 1)); let once = true; for (const x of a) if (once) { once = false; raise(3); }",
    "skipped 3; revisited 1",
  ],
  [
    "a rotation",
    "const q = [1, 2, 3]; for (let i = 0; i < q.length - 1; i++) q.push(q.shift());",
    "",
  ],
  [
    "a counter that only counts rounds",
    "const a = [0, 1, 0, 3]; let i = 0; for (let n = 0; n < a.length; n++) if (a[i] === 0) a.push(...a.splice(i, 1)); else i++;",
    "",
  ],
  [
    "a count against a length that a helper lowers",
    "const a = [1, 2, 3, 4], next = () => a.shift(); for (let n = 0; n < a.length; n++) next();",
    "skipped 3 4",
  ],
  ["a pop in each round", "const a = [1, 2, 3, 4]; a.forEach(() => a.pop());", "skipped 4 3"],
  [
    "a pop that trims to a size",
    "const a = [1, 2, 3, 4]; for (const x of a) if (a.length > 2) a.pop();",
    "",
  ],
  [
    "pairing from both ends",
    "const a = [1, 2, 3, 4], pairs = []; for (const x of a) pairs.push([x, a.pop()]);",
    "",
  ],
  [
    "a level that is bounded by the live length",
    "const q = [1]; for (let i = 0; i < q.length; i++) if (q.shift() === 1) q.push(2, 3, 4, 5);",
    "skipped 4 5",
  ],
  [
    "a level whose length comes back to where it began",
    "const q = [1]; for (let i = 0; i < q.length; i++) if (q.shift() === 1) q.push(2, 3);",
    "skipped 3",
  ],
  [
    "such a level inside the drain of its queue",
    "const q = [1]; while (q.length) for (let i = 0; i < q.length; i++) if (q.shift() === 1) q.push(2, 3);",
    "skipped 3",
  ],
  [
    "a level that is bounded by its first length",
    "const q = [1]; for (let i = 0, n = q.length; i < n; i++) if (q.shift() === 1) q.push(2, 3);",
    "",
  ],
  [
    "a helper that hands back its argument",
    "const bump = (row) => { row[0]++; return row; }, all = [], row = [0]; for (const n of [1, 2]) all.push(bump(row));",
    "aliased [2]",
  ],
  [
    "a helper that hands back a copy",
    "const bump = (row) => { row[0]++; return [...row]; }, all = [], row = [0]; for (const n of [1, 2]) all.push(bump(row));",
    "",
  ],
  [
    "dropping a repeat and moving on",
    "const a = [1, 1, 1, 2]; for (let i = 0; i < a.length - 1; i++) if (a[i] === a[i + 1]) a.splice(i + 1, 1);",
    "skipped-pair 1",
  ],
  [
    "dropping a repeat and staying",
    "const a = [1, 1, 1, 2]; for (let i = 0; i < a.length - 1; i++) if (a[i] === a[i + 1]) { a.splice(i + 1, 1); i--; }",
    "",
  ],
  [
    "dropping repeats in an inner loop",
    "const a = [1, 1, 1, 2]; for (let i = 0; i < a.length; i++) while (a[i] === a[i + 1]) a.splice(i + 1, 1);",
    "",
  ],
  [
    "taking a flag's value",
    "const a = ['-o', 'out', 'x', 'y']; for (let i = 0; i < a.length; i++) if (a[i] === '-o') { console.log(a[i + 1]); a.splice(i + 1, 1); }",
    "",
  ],
  [
    "a rotation by a loop that ignores its element",
    "const a = [1, 2, 3, 4]; a.forEach(() => a.push(a.shift()));",
    "",
  ],
  [
    "a rotation by a loop that uses its element",
    "const a = [1, 2, 3, 4]; a.forEach((x) => a.push(a.shift()) + x);",
    "skipped 2 4; revisited 1 3",
  ],
  [
    "a method that changes a field and hands it back",
    "class G { row = [0]; next() { this.row[0]++; return this.row; } } const g = new G(), all = []; for (const _ of [1, 2]) all.push(g.next());",
    "aliased [2]",
  ],
  [
    "charAt one past the end",
    "const s = 'ab', all = []; for (let i = 0; i <= s.length; i++) all.push(s.charAt(i));",
    "",
  ],
];

const ruby = [
  ["a rotation by a loop that ignores its element", "a = [1, 2, 3, 4]; a.each { a.rotate! }", ""],
  [
    "a pop for each index",
    "a = [1, 2, 3, 4]; all = []; a.each_index { all << a.pop }",
    "skipped 4 3",
  ],
  [
    "a skip under a numbered parameter",
    "a = [1, 2]; a.each { a.push(a.delete(_1)) if _1 == 1 && !@done && (@done = true) }",
    "skipped 2; revisited 1",
  ],
  [
    "a count against a size that a helper lowers",
    "@a = [1, 2, 3, 4]; def take = @a.shift; n = 0; while n < @a.size do take; n += 1 end",
    "skipped 3 4",
  ],
  [
    "a selection sort by insert",
    "a = [5, 2, 4, 1]; a.each_index { |i| m = (i...a.size).min_by { |j| a[j] }; a.insert(i, a.delete_at(m)) }",
    "",
  ],
  ["a rotation", "q = [1, 2, 3]; i = 0; while i < q.size - 1 do q.push(q.shift); i += 1 end", ""],
  ["a pop in each round", "a = [1, 2, 3, 4]; a.each { a.pop }", "skipped 4 3"],
  ["a pop that trims to a size", "a = [1, 2, 3, 4]; a.each { a.pop if a.size > 2 }", ""],
  [
    "a level that is bounded by the live size",
    "q = [1]; i = 0; while i < q.size do q.push(2, 3, 4, 5) if q.shift == 1; i += 1 end",
    "skipped 4 5",
  ],
  [
    "a helper that hands back its argument",
    "def bump(row) = row << 1; all = []; row = []; [1, 2].each { all << bump(row) }",
    "aliased [1, 1]",
  ],
  [
    "dropping a repeat and moving on",
    "a = [1, 1, 1, 2]; a.each_with_index { |x, i| a.delete_at(i + 1) if x == a[i + 1] }",
    "skipped-pair 1",
  ],
  [
    "a corrected index that equals the element",
    "a = [0, 0, 2]; def rm(a, i) = a.delete_at(i); gone = 0; a.dup.each_with_index { |n, i| (rm(a, i - gone); gone += 1) if n.zero? }",
    "",
  ],
  [
    "backtracking",
    "def go(a) = a.each_with_index { |x, i| a.delete_at(i); go(a); a.insert(i, x) }; go([1, 2, 3])",
    "",
  ],
  [
    "delete takes every equal element",
    "a = [1, 1, 2, 3]; a.each { |x| a.delete(x) if x == 1 }",
    "skipped 2",
  ],
  ["reject! inside each", "a = [1, 2, 3]; a.each { |x| a.reject! { |y| y == 1 } }", "skipped 2"],
  ["reject! of what is ahead", "a = [1, 2, 3]; a.each { |x| a.reject! { |y| y == 2 } }", ""],
  ["replace with equal contents", "a = [1, 2]; a.each { a.replace([1, 2]) }", ""],
  ["deleting keys", "h = { a: 1, b: 2, c: 3 }; h.each { |k, _| h.delete(k); h.delete(:c) }", ""],
  ["adding to a set", "s = Set[1]; s.each { |x| s << x + 1 }", "raised 2"],
  ["grep with a block", "a = %w[ab x ac ad]; a.grep(/a/) { |s| a.delete(s) }", 'skipped "x" "ad"'],
  [
    "grep_v with a block",
    "a = [1, 'x', 2, 3]; a.grep_v(String) { |n| a.delete(n) if n == 2 }",
    "skipped 3",
  ],
  ["grep that is left at a removal", "a = %w[x ab ac]; a.grep(/a/) { |s| break a.delete(s) }", ""],
  [
    "a list that += rebuilds around one object",
    "all = []; row = {}; [1, 2].each { |n| row[:n] = n; all += [row] }",
    "aliased {n: 2}",
  ],
  [
    "an object under another name in each round",
    "blank = {}; all = []; [1, 2].each { |n| item = blank; item[:n] = n; all << item }",
    "aliased {n: 2}",
  ],
];

describe.each([
  ["js", javascript],
  ["rb", ruby],
])("%s", (dialect, rows) => {
  test.each(rows)("%s", async (_, code, expected) => {
    expect(await findingsOf(code, dialect)).toBe(expected);
  });
});
