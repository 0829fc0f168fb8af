import assert from "node:assert/strict";
import { JAVASCRIPT } from "../support/odd-numbers";
import {
  actionTitled,
  checksAreDone,
  diagnosticsOf,
  eventually,
  hoverOn,
  inspect,
} from "./support";
import { noDiagnostics, onlyDiagnostic, open, perform, preferredFix, tabs } from "./support";

const VIEW = `<% numbers = [1, 7, 3, 5] %>
<ul>
<% numbers.each do |n| %>
  <li><%= n %></li>
  <% numbers.delete(n) if n.odd? %>
<% end %>
</ul>
`;
const withoutCode = (text: string) =>
  text.replace(/<%[^=][^]*?%>|<script[^]*<\/script>|---[^]*---/g, "");

describe("embedded code", () => {
  const files = {
    "a.html": `<p>é</p>\n<script type="module">let numbers = "${"x".repeat(200)}"</script>\n<script>\n${JAVASCRIPT.text}</script>\n`,
    "A.svelte": `<script lang="ts">\n${JAVASCRIPT.text}</script>\n{#if a < b}<p />{/if}\n`,
    "A.astro": `---\n${JAVASCRIPT.text}---\n<p>{numbers}</p>\n`,
    "a.html.erb": VIEW,
  };
  for (const [name, text] of Object.entries(files)) {
    it(`in ${name} has a squiggle, a hover and a fix that keeps the markup`, async () => {
      const document = await open(name, text);
      const change = document.getText((await onlyDiagnostic(document)).range);
      assert.match(change, /^numbers\.(splice|delete)\(/);
      await eventually(async () => assert.match((await hoverOn(document, change))!.value, /never/));
      await perform(await preferredFix(document));
      await noDiagnostics(document);
      assert.equal(withoutCode(document.getText()), withoutCode(text));
    });
  }

  it("in a template is silenced by a tag of its own", async () => {
    const document = await open("b.erb", VIEW);
    await perform(await actionTitled(document, /^Silence/));
    await noDiagnostics(document);
    assert.equal(document.lineAt(4).text, "  <%# iteration-inspector-disable-next-line skipped %>");
  });

  it("in Markdown is inspected on request, and gets no squiggle", async () => {
    const document = await open("notes.md", `# Why?\n\n\`\`\`js\n${JAVASCRIPT.text}\`\`\`\n`);
    await inspect(document, JAVASCRIPT.loop);
    await eventually(() => assert.ok(tabs().some(({ label }) => label.startsWith("Iteration"))));
    await checksAreDone();
    assert.deepEqual(diagnosticsOf(document), []);
  });
});
