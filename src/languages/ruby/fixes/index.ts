import type { Repairer } from "../../../fixes/repairer";
import type { LoopFixId, Rewrite } from "../../../fixes/repair";
import { SPREAD } from "../../../ir/build";
import { names } from "../../../ir/methods";
import { MUTATORS } from "../library";
import { parseRuby } from "../syntax/parse";
import { loopHarness } from "./harness";
import { type Loop, loopIn } from "./head";
import { countFirst, offsetIndex, removeAfter } from "./offset-index";
import { newCollection, onePass, partition } from "./one-pass";
import { Script } from "./script";
import { copyEachRound, freshSlots } from "./sharing";
import { advance, stopAtEnd } from "./slips";
import { stepBack } from "./step-back";
import { topDown, walkBackwards } from "./walk-backwards";
import { walkCopy, walkKeys } from "./walk-copy";

const WRITERS: Partial<Record<LoopFixId, (loop: Loop) => Rewrite[]>> = {
  "stop-at-end": stopAtEnd,
  advance,
  "count-first": countFirst,
  "step-back": stepBack,
  "top-down": topDown,
  "walk-keys": walkKeys,
  "walk-copy": walkCopy,
  "one-pass": onePass,
  "walk-backwards": walkBackwards,
  "offset-index": offsetIndex,
  "remove-after": removeAfter,
  partition,
  "new-collection": newCollection,
};

/** The parser must have been loaded. */
export const repairer: Repairer = {
  library: {
    mutators: MUTATORS,
    wholeCopiers: names(SPREAD, "dup clone entries to_a map collect"),
    computingModules: names(),
    hasRemovingWalk: true,
  },
  printers: ["puts", "print", "p", "pp"],
  async loop(file, model) {
    const loop = loopIn(new Script(file), model);
    return loop && { write: (id) => WRITERS[id]?.(loop) ?? [], harness: loopHarness(loop) };
  },
  freshSlots: (file, fills, named) => freshSlots(new Script(file), fills, named),
  copyEachRound: (file, buffer) => copyEachRound(new Script(file), buffer),
  parse: ({ text }) => parseRuby(text),
};
