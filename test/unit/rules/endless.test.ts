import { describe } from "vitest";
import { js, marked, quiet, rb } from "./snippets";

describe("a loop that feeds itself", () => {
  marked("endless", {
    "a push in every round": js`
      for (const size of sizes) sizes.push(size * 2); // <- warning`,
    "a push on both arms": js`
      for (let at = 0; at < sizes.length; at++) {
        if (sizes[at] > 9) sizes.push("large"); // <- warning
        else sizes.push("small");
      }`,
    "a separator after each element": js`
      for (let at = 0; at < words.length; at++) words.splice(at + 1, 0, ","); // <- warning`,
    "a helper that pushes": js`
      const log = [];
      const note = (text) => log.push(text); // <- warning
      for (const entry of log) note("read " + entry);`,
    "an element queued again for the same reason": js`
      for (const size of sizes) if (size % 2 === 0) sizes.push(size); // <- warning`,
    "the keys of a Map renamed": js`
      headers.forEach((value, name) => {
        headers.delete(name);
        headers.set(name.toLowerCase(), value); // <- warning
      });`,
    "a key built from the current one": js`
      const files = new Map([["a", 1]]);
      for (const [name, size] of files) files.set(name + ".bak", size); // <- warning`,
    "a counter added to a Set": js`
      const ids = new Set([0]);
      let next = 1;
      ids.forEach(() => ids.add(next++)); // <- warning`,
    "an append in every round": rb`
      sizes.each { |size| sizes << size + 1 } # <- warning`,
    "a literal concatenated": rb`
      sizes.each { |size| sizes.concat([size, size]) } # <- warning`,
    "links with no check for repeats": rb`
      open.each { |town| open.concat(ROADS[town]) } # <- information`,
    "elements of the tag that was searched for": js`
      const rows = document.getElementsByTagName("tr");
      for (let at = 0; at < rows.length; at++) table.appendChild(document.createElement("tr")); // <- warning`,
  });
});

describe("worklists", () => {
  quiet({
    "children appended": js`
      for (const node of nodes) nodes.push(...node.children);
      for (let at = 0; at < nodes.length; at++) for (const child of nodes[at].children) nodes.push(child);`,
    "an append under a guard": js`
      for (const town of open) {
        for (const next of roads[town]) {
          if (seen.has(next)) continue;
          seen.add(next);
          open.push(next);
        }
      }
      for (const size of sizes) if (size > 1) sizes.push(size / 2);`,
    "a retry": js`
      for (const job of jobs) if (!job.run() && job.tries++ < 3) jobs.push(job);
      for (const job of jobs) {
        job.tries += 1;
        if (job.tries < 3) jobs.push(job);
      }`,
    "a way out": js`
      for (const size of sizes) {
        if (sizes.length > 99) break;
        sizes.push(size * 2);
      }
      for (let at = 0; at < sizes.length && at < 99; at++) sizes.push(sizes[at] * 2);`,
    "a length that was read once": js`
      sizes.forEach((size) => sizes.push(size * 2));
      for (let at = 0, count = sizes.length; at < count; at++) sizes.push(sizes[at]);
      for (let at = sizes.length - 1; at >= 0; at--) sizes.push(sizes[at]);`,
    "a Set that closes over its members": js`
      const reached = new Set(["a"]);
      for (const town of reached) for (const next of roads[town]) reached.add(next);
      for (const town of reached) reached.add(town.toLowerCase());`,
    "a bounded history": js`
      for (let at = 0; at < history.length; at++) {
        history.push(at);
        if (history.length > 9) break;
      }`,
    "a string that grows elsewhere": js`
      for (let at = 0; at < rows.length; at++) rows[at].push(0);`,
    "children appended": rb`
      nodes.each { |node| nodes.concat(node.children) }
      nodes.each { |node| node.children.each { |child| nodes << child } }`,
    "links that are new": rb`
      open.each { |town| open.concat(ROADS[town] - open) }`,
    "a count fixed first": rb`
      sizes.size.times { |at| sizes << sizes[at] }`,
  });
});

describe("a queue that was swapped out", () => {
  marked("endless", {
    "is put back by a callback": js`
      function flush(self) {
        const batch = self.queue;
        self.queue = [];
        send(batch).catch(function () { for (let i = 0; i < batch.length; i++) self.queue.push(batch[i]); });
      }`,
  });
});

quiet({
  "a call passes the buffer itself, in the form that is not converted": js`
    const flat = [];
    function draw(points) {
      if (typeof points[0] === "object") for (let i = 0; i < points.length; i++) flat.push(points[i].x);
    }
    draw(flat);`,
});

describe("a list that is empty when the loop begins", () => {
  quiet({
    "the loop has no round": js`
      const slots = [];
      for (let i = 0; i < slots.length; i++) slots.push(i);`,
  });
  marked("endless", {
    "unless it was filled in between": js`
      const slots = [];
      fill(slots);
      for (let i = 0; i < slots.length; i++) slots.push(i); // <- warning`,
  });
});
