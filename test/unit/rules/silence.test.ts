import { describe } from "vitest";
import { js, marked, rb } from "./snippets";

describe("a comment", () => {
  marked("skipped", {
    "silences its own line, or the next": js`
      for (const x of a) a.shift(); // iteration-inspector-disable-line
      /* iteration-inspector-disable-next-line endless, skipped -- every other one is meant */
      for (const x of a) a.shift();
      for (const x of a) a.shift(); // <- warning`,
    "silences only the rules that it names": rb`
      # iteration-inspector-disable-next-line aliased
      a.each { |x| a.delete(x) } # <- warning
      a.each { |x| a.delete(x) } # iteration-inspector-disable-line skipped`,
    "may stand at the call that leads to the change": js`
      const drop = (x) => a.splice(a.indexOf(x), 1);
      for (const x of a) drop(x); // iteration-inspector-disable-line`,
    "is not one inside a string": js`
      log("// iteration-inspector-disable-next-line");
      for (const x of a) a.shift(); // <- warning`,
  });
});
