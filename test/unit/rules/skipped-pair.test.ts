import { js, marked, quiet, rb } from "./snippets";

marked("skipped-pair", {
  "repeats are dropped once": js`
    for (let i = 0; i < days.length - 1; i++) {
      if (days[i] === days[i + 1]) days.splice(i + 1, 1); // <- information
    }`,
  "spans are merged once": rb`
    spans.each_with_index do |span, i|
      after = spans[i + 1]
      spans.delete_at(i + 1) if after && span[1] >= after[0] # <- information
    end`,
});

quiet({
  "the cursor stays": js`
    for (let i = 0; i < days.length - 1; ) {
      if (days[i] === days[i + 1]) days.splice(i + 1, 1);
      else i++;
    }`,
  "a flag's value is dropped with no comparison": js`
    for (let i = 0; i < args.length; i++) if (args[i] === "--out") args.splice(i + 1, 1);`,
});
