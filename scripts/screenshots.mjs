// npm run screenshots: takes the pictures and the animation in media/screenshots again, and draws
// the icon. With `everyday [PATTERN]`, it makes contact sheets of the everyday loops instead.
import { main, run } from "./run.mjs";

await main(async () => {
  const [set = "media", ...args] = process.argv.slice(2);
  if (set !== "media" && set !== "everyday") throw new Error(`There is no set "${set}".`);
  run(process.execPath, ["scripts/scene.mjs", `test/e2e/screenshots/${set}.ts`, ...args]);
});
