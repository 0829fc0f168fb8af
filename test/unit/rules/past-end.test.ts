import { describe } from "vitest";
import { js, marked, quiet, rb } from "./snippets";

describe("a bound that stays behind", () => {
  marked("past-end", {
    "a cached length": js`
      for (let at = 0, count = mail.length; at < count; at++) {
        if (mail[at].spam) mail.splice(at, 1); // <- warning
      }`,
    "a step back without the bound": js`
      const count = mail.length;
      for (let at = 0; at < count; at++) {
        if (mail[at].spam) mail.splice(at--, 1); // <- warning
      }`,
    "a destructured length": js`
      const { length } = box.attributes;
      for (let at = 0; at < length; at++) box.removeAttribute(box.attributes[at].name); // <- warning`,
    "an inner search that reads on": js`
      for (let at = mail.length - 1; at >= 0; at--) {
        for (const id of blocked) if (mail[at].sender === id) mail.splice(at, 1); // <- warning
      }`,
    "a bound that follows, with no step back": js`
      for (let at = 0, count = mail.length; at < count; at++) {
        if (mail[at].spam) {
          mail.splice(at, 1); // <- warning skipped
          count--;
        }
      }`,
    "a range": rb`
      (0...mail.size).each { |at| mail.delete_at(at) if mail[at].spam? } # <- warning`,
    upto: rb`
      0.upto(mail.length - 1) { |at| mail.delete(mail[at]) if mail[at].spam? } # <- warning`,
    "a for loop over a range": rb`
      for at in 0..mail.count - 1
        mail.delete_at(at) if mail[at].spam? # <- warning
      end`,
  });
});

describe("a bound that follows", () => {
  quiet({
    "a length read again": js`
      for (let at = 0, count = mail.length; at < count; at++) {
        if (mail[at].spam) {
          mail.splice(at--, 1);
          count = mail.length;
        }
      }`,
    "a count kept in a field": js`
      class Pool {
        free(at) {
          this.items.splice(at, 1);
          this.count--;
        }
        sweep() {
          for (let at = 0; at < this.count; at++) if (this.items[at].isIdle) this.free(at--);
        }
      }`,
    "a test for a missing element": js`
      for (let at = 0, count = mail.length; at < count; at++) {
        if (mail[at] === undefined) break;
        if (mail[at].spam) mail.splice(at--, 1);
      }`,
    "an index that allows for the removals": js`
      for (let at = 0, gone = 0, count = mail.length; at < count; at++) {
        if (mail[at - gone].spam) mail.splice(at - gone++, 1);
      }`,
    "both ends moved": rb`
      at, count = 0, mail.size
      while at < count
        if mail[at].spam?
          mail.delete_at(at)
          count -= 1
        else
          at += 1
        end
      end`,
  });
});

describe("a test of the element's type", () => {
  marked("past-end", {
    "passes over the slots that are gone": js`
      for (let i = 0, n = words.length; i < n; i++) {
        if (typeof words[i] !== "string") continue;
        if (words[i].endsWith("-")) words.splice(i, 2, words[i] + words[i + 1]);
      }`,
  });
});

describe("a test of the element's class, which a missing one fails", () => {
  quiet({
    "under a bound one too far": rb`
      def first_other(nodes) = (0..nodes.length).find { |at| !nodes[at].kind_of?(Label) }`,
    "under a bound that was fixed": rb`
      nodes.length.times do |at|
        nodes.delete_at(at + 1) while nodes[at].is_a?(Text) && nodes[at + 1].is_a?(Text)
      end`,
  });
});

describe("a loop that steps back but keeps its bound", () => {
  marked("past-end", {
    "only compares the missing elements": js`
      for (let i = 0, count = parts.length; i < count; i++) {
        const part = parts[i];
        if (part === ".") parts.splice(i--, 1); // <- information
      }`,
    "uses them": js`
      for (let i = 0, count = parts.length; i < count; i++) {
        const part = parts[i];
        if (part.name === ".") parts.splice(i--, 1); // <- warning
      }`,
  });
});
