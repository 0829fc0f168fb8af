/** A loop whose change is in another file. */
export const MAIN = `import { discard } from "./lib/lists.js";

export function prune(tasks) {
  for (const task of tasks) {
    if (task.done) discard(tasks, task);
  }
}
`;

export const CHANGE = "list.splice(list.indexOf(item), 1)";
export const NO_CHANGE = "item.hidden = true";
export const HELPER = `export function discard(list, item) {
  ${CHANGE};
}
`;
