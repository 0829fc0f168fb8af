import type { Repairer } from "../../../fixes/repairer";
import type { LoopFixId, Rewrite } from "../../../fixes/repair";
import { SPREAD } from "../../../ir/build";
import { names } from "../../../ir/methods";
import { compilerOptionsOf } from "../resolve/config";
import { MUTATORS } from "../library";
import { parseScript } from "../syntax/parse";
import { countFirst } from "./count-first";
import { filterState, newCollection, partition } from "./filters";
import { findAgain } from "./find-again";
import { loopHarness } from "./harness";
import { type Loop, loopIn } from "./head";
import { offsetIndex, removeAfter } from "./offset-index";
import { onePass } from "./one-pass";
import { Script } from "./script";
import { copyEachRound, freshSlots } from "./sharing";
import { advance, stopAtEnd } from "./slips";
import { stepBack } from "./step-back";
import { walkBackwards } from "./walk-backwards";
import { topDown, walkCopy } from "./walk-copy";

const WRITERS: Partial<Record<LoopFixId, (loop: Loop) => Rewrite[]>> = {
  "stop-at-end": stopAtEnd,
  advance,
  "filter-state": filterState,
  "count-first": countFirst,
  "step-back": stepBack,
  "top-down": topDown,
  "walk-copy": walkCopy,
  "one-pass": onePass,
  "walk-backwards": walkBackwards,
  "offset-index": offsetIndex,
  "remove-after": removeAfter,
  "find-again": findAgain,
  partition,
  "new-collection": newCollection,
};

export const repairer: Repairer = {
  library: {
    mutators: MUTATORS,
    wholeCopiers: names(SPREAD, "slice concat map Array.from _.clone _.cloneDeep structuredClone"),
    computingModules: names(
      "assert buffer crypto events path punycode querystring string_decoder url util zlib",
      "lodash lodash-es underscore",
    ),
    hasRemovingWalk: false,
  },
  printers: ["log"],
  async loop(file, model, read) {
    const options = file.dialect.startsWith("ts") ? await compilerOptionsOf(file.path, read) : {};
    const loop = loopIn(new Script(file, options.noUncheckedIndexedAccess === true), model);
    return loop && { write: (id) => WRITERS[id]?.(loop) ?? [], harness: loopHarness(loop) };
  },
  freshSlots: (file, fills, named) => freshSlots(new Script(file), fills, named),
  copyEachRound: (file, buffer) => copyEachRound(new Script(file), buffer),
  parse: ({ text, dialect }) => parseScript(text, dialect),
};
