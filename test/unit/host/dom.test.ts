// The DOM's model against jsdom.
import fc from "fast-check";
import { expect, test } from "vitest";
import { runInSandbox, runInJsdom } from "./native";

const MARKUP = `<ul id="a" class="x y"><li class="x" data-n="1">one</li> <li data-n="11">two<b>!</b></li><!--c--><li class="y"></li></ul> <table><thead><tr><th>h</th></tr></thead><tr><td>1</td><td class="x">2</td></tr><tr><td>3</td></tr></table> <form><select name="s"><option>p</option><optgroup><option value="2" selected>q</option></optgroup><option disabled>r</option></select><input name="i" type="checkbox"></form>`;

/** `a` and `b` are any nodes, `e` and `f` are elements, and `n` is a number from -1 to 3. */
const STEPS = [
  ...[
    "appendChild(b)",
    "removeChild(b)",
    "insertBefore(b, a.firstChild)",
    "insertBefore(b, e)",
  ].map((call) => `a.${call}`),
  ...[
    "a.replaceChild(b, a.lastChild)",
    "a.remove()",
    "a.before(b, 't')",
    "a.after(e, b)",
    "a.replaceWith(b, 't')",
  ],
  ...[
    "a.replaceWith(b)",
    "e.append(a, 't', b)",
    "e.prepend(b)",
    "e.replaceChildren(a, b)",
    "a.normalize()",
  ],
  ...[
    "a.textContent = n ? 'x<y' : ''",
    "e.append(a.cloneNode(n > 0))",
    "a.contains(b)",
    "a.isConnected",
    "a.isEqualNode(b.cloneNode(true))",
    "a.getRootNode() === b.getRootNode() && a.compareDocumentPosition(b)",
  ],
  "{ const part = document.createDocumentFragment(); part.append(a, b); e.insertBefore(part, e.lastChild); part.childNodes.length }",
  ...["e.innerHTML = '<i class=x>&lt;</i>t'", "e.insertAdjacentHTML('afterend', '<td class=y>n')"],
  ...["e.insertAdjacentElement('afterbegin', f)", "e.insertAdjacentElement('beforebegin', f)"],
  ...[
    "[a.nextSibling, a.previousSibling, a.parentElement, a.nextElementSibling, a.previousElementSibling]",
  ],
  ...[
    "[e.firstElementChild, e.lastElementChild, e.childElementCount, a.nodeType, a.nodeValue, a.textContent]",
  ],
  ...[
    "e.classList.add('x', 'z')",
    "e.classList.remove('x')",
    "e.classList.toggle('y')",
    "e.classList.toggle('z', n > 0)",
  ],
  ...[
    "e.classList.replace('x', 'y')",
    "e.className = ' y  x y'",
    "[e.classList.length, e.classList[0], e.classList.value]",
  ],
  ...[
    "e.id = 'b'",
    "e.removeAttribute('id')",
    "document.getElementById('b')",
    "e.setAttribute('TITLE', n)",
    "e.title",
  ],
  ...[
    "e.toggleAttribute('hidden')",
    "e.hidden = n",
    "e.getAttributeNames()",
    "e.attributes[0]?.name",
  ],
  ...[
    "e.dataset.userId = n",
    "delete e.dataset.n",
    "Object.entries(e.dataset)",
    "'n' in e.dataset",
  ],
  ...[
    "e.style.color = n ? 'red' : ''",
    "e.style.setProperty('--v', n + 2)",
    "[e.style.length, e.style.cssText]",
  ],
  ...[
    "e.deleteRow?.(n)",
    "e.insertRow?.(n)",
    "table.deleteRow(n)",
    "table.insertRow(n)",
    "e.rowIndex",
    "e.cellIndex",
  ],
  ...[
    "table.rows[0]?.insertCell(n)",
    "table.rows[1]?.deleteCell(n)",
    "table.createTBody()",
    "table.createTHead()",
  ],
  ...["select.remove(n)", "select.add(new Option('o', n), n)", "select.options[n + 1] = null"],
  // jsdom cannot replace or cut off an option that is inside an optgroup.
  "select.querySelector('optgroup') || (select.options[n + 1] = new Option('w'))",
  "select.querySelector('optgroup') || (select.length = n + 1)",
  ...["select.selectedIndex = n", "select.value = '2'", "select[n]"],
  ...[
    "[select.value, select.selectedIndex, select.length]",
    "e.index",
    "form.elements.namedItem('i')",
  ],
];

const SELECTORS = [
  ...[
    "li",
    "*",
    ".x.y",
    "#a > .x",
    "ul b",
    "li + li",
    "li ~ .y",
    "th, td",
    "LI:not(.x)",
    ":is(th, b)",
    "li:has(b)",
  ],
  ...[
    '[data-n="1"]',
    '[data-n^="1"]',
    "[data-n$='11']",
    "[class~=y]",
    "[name]",
    "[name=S i]",
    "[data-n*='2']",
  ],
  ...[
    "li:first-child",
    "td:last-child",
    ":nth-child(2n+1)",
    "td:nth-of-type(2)",
    ":only-child",
    "li:empty",
  ],
  ...[
    ":checked",
    ":disabled",
    ":enabled",
    "body > *",
    ":scope > *",
    "",
    "li >",
    "[",
    ":nothing",
    "1a",
  ],
];

const PRELUDE = `
  const show = (value) =>
    value instanceof Node ? value.outerHTML ?? value.nodeName + value.nodeValue
    : Array.isArray(value) ? value.map(show).join() : String(value);
  const attempt = (step) => { try { return show(step()); } catch (error) { return error.name; } };
  document.body.innerHTML = ${JSON.stringify(MARKUP)};`;

function scriptFor(rounds) {
  const steps = STEPS.map((step) => step.replace(/^\{(.*); (.*) \}$/, "{$1; return $2 }"));
  return `${PRELUDE}
    const markup = document.body.innerHTML;
    let table, select, form;
    const steps = [${steps.map((step) => `(a, b, e, f, n) => ${step}`).join(",\n")}];
    const below = (node) => [...node.childNodes].flatMap((child) => [child, ...below(child)]);
    for (const round of ${JSON.stringify(rounds)}) {
      const { body } = document;
      body.innerHTML = round[0][1] % 2 ? markup : markup.replace(/<.?optgroup>/g, "");
      [table, select, form] = ["table", "select", "form"].map((tag) => body.querySelector(tag));
      const nodes = below(body), elements = nodes.filter((node) => node.nodeType === 1);
      const live = [body.firstChild.children, body.firstChild.childNodes, body.firstChild.classList,
        body.getElementsByClassName("x"), body.getElementsByTagName("td"), table.rows, select.options, form.elements];
      for (const [step, a, b, n] of round) {
        const [e, f] = [elements[a % elements.length], elements[b % elements.length]];
        const result = attempt(() => steps[step](nodes[a % nodes.length], nodes[b % nodes.length], e, f, n));
        console.log(step, a, b, n, result, "|", live.map((list) => Array.from(list, (x) => x.nodeName ?? x).join()).join(";"));
      }
      console.log(body.innerHTML + "\\n");
    }`;
}

/** A blank line starts a part that does not depend on the ones before it. */
async function expectSameLines(script, describe = (line) => line) {
  const parts = (output) => output.split("\n\n").map((part) => part.split("\n").map(describe));
  const native = parts(await runInJsdom(script));
  const sandboxed = parts((await runInSandbox(script)).output);
  const differences = native.flatMap((lines, part) => {
    const at = lines.findIndex((line, k) => line !== sandboxed[part]?.[k]);
    return at < 0 ? [] : { native: lines[at], model: sandboxed[part]?.[at] };
  });
  expect(native.flat().length).toBeGreaterThan(9);
  expect(differences).toEqual([]);
}

test("random changes to a page give the same results, markup and live lists", async () => {
  const step = fc.tuple(
    fc.nat(STEPS.length - 1),
    fc.nat(60),
    fc.nat(60),
    fc.integer({ min: -1, max: 3 }),
  );
  const round = fc.array(fc.noBias(step), { minLength: 8, maxLength: 8 });
  const rounds = fc.sample(round, { seed: 1, numRuns: 50 });
  await expectSameLines(scriptFor(rounds), (line) =>
    line.replace(/^\d+(?= \d+ \d+)/, (k) => STEPS[k]),
  );
});

test("selectors find the same elements", () =>
  expectSameLines(`${PRELUDE}
    for (const selector of ${JSON.stringify(SELECTORS)})
      for (const root of [document.body, document.body.firstChild])
        console.log(selector, attempt(() => Array.from(root.querySelectorAll(selector), (e) => e.cloneNode())));`));

test("events reach the same listeners in the same order", () =>
  expectSameLines(`${PRELUDE}
    const path = [document, document.body, ...["ul", "li:has(b)", "b"].map((each) => document.querySelector(each))];
    for (const stop of ["none", "stopPropagation", "stopImmediatePropagation", "preventDefault", "remove"])
      for (const bubbles of [true, false]) {
        const heard = [], type = stop + bubbles, late = () => heard.push("late");
        path.forEach((target, depth) => {
          for (const capture of [false, true])
            target.addEventListener(type, (event) => {
              heard.push(depth + ":" + event.eventPhase);
              if (depth === 3 && !capture) event[stop]?.();
              if (stop === "remove") target.removeEventListener(type, late);
            }, { capture, once: depth === 2 });
          target.addEventListener(type, late);
        });
        for (const round of [1, 2]) heard.push(path[4].dispatchEvent(new CustomEvent(type, { bubbles, cancelable: true })));
        console.log(heard.join(" "));
      }`));
