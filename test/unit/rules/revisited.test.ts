import { describe } from "vitest";
import { js, marked, quiet, rb } from "./snippets";

describe("an element that comes round again", () => {
  marked("revisited", {
    "an insertion at the cursor": js`
      for (let at = 0; at < lines.length; at++) {
        if (lines[at].isHeading) lines.splice(at, 0, blank()); // <- warning
      }`,
    "an unshift in forEach": js`
      tasks.forEach((task) => {
        if (task.needsSetUp) tasks.unshift(setUpFor(task)); // <- warning
      });`,
    "a shift during a countdown": js`
      for (let at = log.length - 1; at >= 0; at--) {
        if (log[at].isOld) log.shift(); // <- warning
      }`,
    "an entry set again after its deletion": js`
      for (const [name, lives] of players) {
        if (isHit(name)) {
          players.delete(name);
          players.set(name, lives - 1); // <- warning
        }
      }`,
    "an insertion at the cursor": rb`
      words.each_with_index { |word, at| words.insert(at, "very") if word == "big" } # <- warning`,
    "equal elements in a backward walk": rb`
      rolls = [4, 3, 4, 5]
      rolls.reverse_each { |roll| rolls.delete(roll) if roll.even? } # <- warning`,
    "a recursion's results pushed onto the walked list": js`
      function descendants(node) {
        const found = [...node.children];
        for (const child of found) found.push(...descendants(child)); // <- warning
        return found;
      }`,
  });
});

describe("insertions that the cursor allows for", () => {
  quiet({
    "a step past the insertion": js`
      for (let at = 0; at < lines.length; at++) if (lines[at].isHeading) lines.splice(at++, 0, blank());
      for (let at = 1; at < words.length; at += 2) words.splice(at, 0, ",");
      for (let at = 0; at < digits.length; at++) if (!digits[at]) digits.splice(++at, 0, 0);`,
    "an insertion in a countdown": js`
      for (let at = words.length - 1; at > 0; at--) words.splice(at, 0, ",");`,
    "an element replaced by its parts": js`
      for (let at = 0; at < items.length; at++) {
        if (Array.isArray(items[at])) items.splice(at--, 1, ...items[at + 1]);
      }
      for (let at = 0; at < words.length; at++) {
        const parts = words[at].split("-");
        words.splice(at, 1, ...parts);
        at += parts.length - 1;
      }`,
    "a move to the front": js`
      for (let at = 0; at < tabs.length; at++) {
        if (tabs[at].isPinned) tabs.unshift(...tabs.splice(at, 1));
      }`,
    "an insertion, then the end": js`
      for (const [at, score] of best.entries()) {
        if (score < mine) {
          best.splice(at, 0, mine);
          break;
        }
      }`,
    "equal elements that the test spares": rb`
      rolls = [4, 3, 4, 5]
      rolls.reverse_each { |roll| rolls.delete(roll) if roll.odd? }`,
  });
});

describe("a step back after an insertion", () => {
  quiet({
    "the inserted element and the current one are both meant to come next": js`
      for (let i = 0; i < types.length; i++) {
        if (needsBridge(types[i])) types.splice(i--, 0, bridgeTo(types[i + 1]));
      }`,
  });
});

describe("a merge", () => {
  marked("revisited", {
    "compares the current element again with the next newcomer": js`
      for (let at = 0, from = 0; ; at++) {
        if (!sorted[at] && !incoming[from]) break;
        if (incoming[from] < sorted[at]) sorted.splice(at, 0, incoming[from++]); // <- information
      }`,
  });
});

describe("meeting the current element again on purpose", () => {
  marked("revisited", {
    "a merge steps through the other list": js`
      let from = 0;
      for (let at = 0; at < sorted.length; at++) {
        if (from < incoming.length && incoming[from] < sorted[at]) sorted.splice(at, 0, incoming[from++]); // <- information
      }`,
    "a merge drains the other list": rb`
      sorted.each_with_index do |item, at|
        sorted.insert(at, incoming.shift) if incoming.any? && incoming.first < item # <- information
      end`,
    "an insertion that forgets to stop is no merge": js`
      for (let at = 0; at < sorted.length; at++) {
        if (incoming[0] < sorted[at]) sorted.splice(at, 0, incoming[0]); // <- warning
      }`,
    "a long line is split, and its rest comes next": js`
      for (let i = 0; i < lines.length; i++) {
        const line = lines[i];
        if (line.length <= 80) continue;
        lines[i] = line.slice(80);
        lines.splice(i, 0, line.slice(0, 80));
      }`,
  });
});
