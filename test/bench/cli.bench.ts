// Whole runs of the command line, each against a simpler one.
// npm run bench -- cli [FILE:LINE…] [--fix=FILE]
import { spawnSync } from "node:child_process";
import { parseArgs } from "node:util";

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function secondsOf(repeats, ...args) {
  const once = () => {
    const start = performance.now();
    const { stdout, stderr, status } = spawnSync(process.execPath, ["dist/cli.js", ...args], {
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    if (!stdout && status === 2) throw new Error(stderr);
    return (performance.now() - start) / 1000;
  };
  return median(Array.from({ length: repeats }, once));
}

function printRatio(what, seconds, base, target) {
  const figures = `${seconds.toFixed(2)} s ÷ ${base.toFixed(2)} s = ${(seconds / base).toFixed(1)}`;
  console.log(`${what}: ${figures} (target: at most ${target})`);
}

export default function benchCli(args) {
  const options = { fix: { type: "string" } };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const example = {
    JavaScript: secondsOf(7, "trace", "media/examples/skip.js"),
    Ruby: secondsOf(7, "trace", "media/examples/skip.rb"),
  };
  printRatio("the Ruby example ÷ the JavaScript one", example.Ruby, example.JavaScript, 2.5);

  const loops = positionals.map((place) => {
    const [, file, line] = /^(.*):(\d+)$/.exec(place);
    const language = file.endsWith(".rb") ? "Ruby" : "JavaScript";
    return { place, language, seconds: secondsOf(1, "trace", file, "--line", line) };
  });
  for (const [language, base] of Object.entries(example)) {
    const own = loops.filter((loop) => loop.language === language);
    if (own.length === 0) continue;
    const [worst] = own.toSorted((a, b) => b.seconds - a.seconds);
    const typical = median(own.map(({ seconds }) => seconds));
    printRatio(`trace --line on ${own.length} loops in ${language}, median`, typical, base, 2);
    printRatio(`  the worst, ${worst.place}`, worst.seconds, base, 10);
  }
  if (values.fix)
    printRatio(
      "fix ÷ check",
      secondsOf(1, "fix", values.fix),
      secondsOf(3, "check", values.fix),
      12,
    );
}
