import { expect, test } from "vitest";
import { markdownOf } from "../../../src/inspect/markdown";
import { shorten } from "../../../src/trace/narration/words";
import { plainText } from "../../../src/trace/view";
import { drawDiagram } from "../../../src/trace/views/diagram";
import { Viewer } from "../../../src/trace/views/viewer";
import { inspectText } from "../../support/inspect";

async function view(text, dialect = "js") {
  const { report, trace } = await inspectText(text, { dialect });
  const viewer = new Viewer(trace);
  const frame = (step, width = 10) => viewer.frame({ run: report.mainRun, step, width });
  return { report, viewer, frame };
}

const SKIP = `const numbers = [1, 7, 3, 5];
for (const n of numbers) {
  if (n % 2 === 1) numbers.splice(numbers.indexOf(n), 1);
}`;

test("the classic skip, step by step", async () => {
  const { report, viewer, frame } = await view(SKIP);
  expect(plainText(report.verdict.headline)).toBe("2 of 4 elements were never visited: 7 and 5");
  expect(drawDiagram(viewer, report.mainRun, 10)).toEqual([
    "1   [1]   7    3   5    visit 1 (line 2)                              n = 1",
    "2   [!7]  3    5        remove 1 · shifts 3 elements (line 3)         n = 1",
    "3    !7  [3]   5        visit 3 · 7 skipped (line 2)                  n = 3",
    "4    !7  [!5]           remove 3 · shifts 1 element (line 3)          n = 3",
    "5    !7   !5  [ ]       end: cursor 2, length 2 · 5 skipped (line 2)",
  ]);
  const removal = frame(1);
  expect(plainText(removal.sentence)).toBe(
    "Removed 1 at index 0, which moved 3 elements left. So 7 now sits at index 0, which the cursor has already read.",
  );
  expect(removal.rows[0].cells.map(({ state, shift }) => [state, shift])).toEqual([
    ["skipped", -1],
    ["unvisited", -1],
    ["unvisited", -1],
  ]);
  expect(removal).toMatchObject({ previousProblem: null, nextProblem: 3, problemMarks: [1, 3] });
  expect(removal.rows[0].removed.map(({ preview }) => preview)).toEqual(["1"]);
});

test("a frame of a long list holds only the cells around the cursor", async () => {
  const { frame } = await view(
    "const a = Array.from({ length: 5000 }, (_, k) => k);\nfor (const x of a);",
  );
  const [row] = frame(3000, 5).rows;
  expect(row.cells.map(({ preview }) => preview)).toEqual(["2998", "2999", "3000", "3001", "3002"]);
  expect(row.length).toBe(5000);
});

test("overwriting is told apart from shifting", async () => {
  const { frame } = await view("const a = [1, 2];\nfor (let i = 0; i < a.length; i++) a[i] *= 10;");
  expect(frame(1).rows[0].cells).toMatchObject([
    { preview: "10", change: "overwritten", was: "1", shift: 0, state: "visited" },
    { preview: "2", shift: 0 },
  ]);
});

test("nested loops show both cursors, and a push makes a second row", async () => {
  const { frame } = await view(
    "const a = [1, 2], sums = [];\nfor (const x of a)\n  for (const y of a) sums.push(x + y);",
  );
  const { rows } = frame(4);
  expect(rows[0].cursors).toEqual([
    { slot: 0, role: "read", label: "x" },
    { slot: 1, role: "other", label: "y" },
  ]);
  expect([rows[1].name, rows[1].cells.map(({ preview }) => preview)]).toEqual(["sums", ["2", "3"]]);
});

test("slots that share an object are linked and change together", async () => {
  const { frame } = await view("const rows = Array(2).fill([]);\nrows[0].push(1);");
  expect(frame(99).rows[0].cells).toMatchObject([
    { preview: "[1]", link: 1 },
    { preview: "[1]", link: 1 },
  ]);
});

test("reject! has a read and a write cursor, with the stale slots between them", async () => {
  const { frame } = await view("[1, 2, 3, 4].reject!(&:odd?)", "rb");
  const [row] = frame(4).rows;
  expect(row.cursors.map(({ role, slot }) => `${role} ${slot}`)).toEqual(["read 3", "write 1"]);
  expect(row.cells.map(({ state }) => state)).toEqual(["visited", "stale", "stale", "visited"]);
});

test("Markdown keeps users' text from closing its quotes", async () => {
  const text = 'const a = [1, "```<b>[x](command:y)"];\nfor (const x of a) a.shift();';
  const { report, viewer } = await view(text);
  const markdown = markdownOf(
    { path: "example.js", text, dialect: "js" },
    report,
    viewer,
    report.mainRun,
  );
  expect(markdown).toContain('never visited: ```` "```<b>[x](command:y)" ````**');
  expect(markdown).toContain(`\`\`\`\`js\n${text}\n\`\`\`\``);
});

test.each([
  ['{ id: 102, state: "a, b", customer: "Blue Heron" }', '{ id: 102, state: "a, b", … }'],
  ["#<Tent @pitch=2, @camp=[#<Tent>, #<Tent>, #<Te…", "#<Tent @pitch=2, …>"],
  ['"a long text, with commas, that goes on and on"', '"a long text, with commas, th…'],
])("a long preview is cut after a whole field: %s", (preview, short) => {
  expect(shorten(preview, 30)).toBe(short);
});
