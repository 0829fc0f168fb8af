import type { Call, Code, Fresh, Func } from "../../ir/code";
import { moduleOf } from "../../ir/module";
import { remembered } from "../memo";

/** The calls and `new`s that name a function. */
export const callersOf = remembered((program, fn: Func): readonly (Call | Fresh)[] => {
  const cls = fn.self?.selfOf;
  const name = fn.name ?? "";
  const constructs = cls && (fn.isConstructor || cls.name === fn.name);
  const instances = constructs
    ? program.gather((module) => module.instances.get(cls.name ?? ""))
    : [];
  const isMethod = moduleOf(fn).classes.methodsNamed(name)?.includes(fn);
  const calls = program
    .callsNamed(name)
    .filter((call) => program.functionCalledBy(call) === fn || (isMethod && !call.traits.callee));
  return [...instances, ...calls];
});

export function argumentsOf(caller: Call | Fresh): readonly Code[] {
  return caller.kind === "call" ? caller.args : caller.items;
}
