// `Intl`, `localeCompare` and `toLocaleString`, answered by the host's own implementation.
import { Event, GAP_MARK } from "../../../../trace/events";
import type { Host } from "../bridge";
import { send, textToken } from "../channel";
import { defineHidden, wrapMethod } from "../disguise";
import { type Indexable, is, isObject, NativeTypeError, stringify, timeOf } from "../natives";
import { passes } from "../reflection";
import { FLAG_BITS } from "../tags";
import { untraced } from "../tracking";
import {
  INTL_CLASSES,
  type IntlAnswer,
  type IntlRequest,
  LOCALE_METHODS,
  type Packed,
} from "./intl-protocol";

const { parse } = JSON;
/** Code passes these on without their object, as in `names.sort(collator.compare)`. */
const BOUND = /^(Collator\.compare|(Number|DateTime)Format\.format)$/;

let host: Host;

function pack(value: unknown): Packed {
  if (value === undefined) return ["undefined"];
  if (typeof value === "number") return ["number", is(value, -0) ? "-0" : `${value}`];
  if (typeof value === "bigint") return ["bigint", `${value}`];
  if (!isObject(value)) return ["json", value];
  if (passes(timeOf, value)) return ["date", `${timeOf(value)}`];
  return ["json", Symbol.iterator in value ? [...(value as Iterable<unknown>)] : { ...value }];
}

function ask(owner: string, method: string, subject: readonly Packed[], args: unknown[]): unknown {
  const request: IntlRequest = [owner, method, subject, untraced(() => args.map(pack))];
  const { value, error } = parse(host.intl(stringify(request))) as IntlAnswer;
  if (error) throw new (error[0] === "RangeError" ? RangeError : NativeTypeError)(error[1]);
  return value;
}

/** The objects among a method's operands are converted here, where their own methods can run. */
function converted(owner: string, method: string, args: unknown[]): unknown[] {
  if (owner === "Collator" || owner === "Segmenter") return [`${args[0]}`, `${args[1]}`];
  if (method === "localeCompare") return [`${args[0]}`, args[1], args[2]];
  // The run has a clock of its own.
  if (owner === "DateTimeFormat" && args[0] === undefined) return [Date.now()];
  const isNumeric = /^(NumberFormat|DateTimeFormat|PluralRules)$/.test(owner);
  return isNumeric ? args.map((each) => (isObject(each) ? Number(each) : each)) : args;
}

function segmentsOf(found: Intl.SegmentData[], input: unknown): object {
  const list = untraced(() =>
    found.map(({ segment, index, ...rest }) => ({
      segment,
      index,
      ...{ input, ...(rest as object) },
    })),
  );
  return {
    *[Symbol.iterator]() {
      for (let index = 0; index < list.length; index++) yield list[index];
    },
    containing: (at = 0) =>
      untraced(() => list.find(({ index, segment }) => index <= at && at < index + segment.length)),
  };
}

function intlClass(name: keyof typeof INTL_CLASSES): unknown {
  const subjects = new WeakMap<object, Packed[]>();
  function Service(this: object, ...args: unknown[]): object {
    const self = new.target ? this : (Object.create(Service.prototype as object) as object);
    const subject = untraced(() => args.map(pack));
    // Bad options are refused when the object is made.
    ask(name, "resolvedOptions", subject, []);
    subjects.set(self, subject);
    return self;
  }
  Object.defineProperty(Service, "name", { value: name });
  defineHidden(Service, "supportedLocalesOf", (...args: unknown[]) =>
    ask(name, "supportedLocalesOf", [], args),
  );
  const prototype = Service.prototype as object;
  defineHidden(prototype, Symbol.toStringTag, `Intl.${name}`);
  for (const method of [...INTL_CLASSES[name], "resolvedOptions"]) {
    const call = function (this: object, ...args: unknown[]) {
      const operands = untraced(() => converted(name, method, args));
      const value = ask(name, method, subjects.get(this)!, operands);
      return method === "segment" ? segmentsOf(value as never, operands[0]) : value;
    };
    if (!BOUND.test(`${name}.${method}`)) defineHidden(prototype, method, call);
    else
      Object.defineProperty(prototype, method, {
        get(this: object) {
          const count = method === "compare" ? 2 : 1;
          return (...args: unknown[]) => call.apply(this, args.slice(0, count));
        },
      });
  }
  return Service;
}

function createIntl(): object {
  const intl: Indexable = {};
  defineHidden(intl, Symbol.toStringTag, "Intl");
  for (const name of Object.keys(INTL_CLASSES)) defineHidden(intl, name, intlClass(name as never));
  for (const method of LOCALE_METHODS.Intl)
    defineHidden(intl, method, (...args: unknown[]) => ask("Intl", method, [], args));
  for (const name of ["Locale", "DurationFormat"]) {
    const text = `Intl.${name}${GAP_MARK}`;
    const get = () => send(3, Event.Call, __iiSite >> FLAG_BITS, textToken(text));
    Object.defineProperty(intl, name, { get, configurable: true });
  }
  return intl;
}

export function installIntl(through: Host): void {
  host = through;
  for (const type of [String, Number, BigInt, Date]) {
    const owner = type.name as keyof typeof LOCALE_METHODS;
    const { valueOf } = type.prototype as { valueOf(): unknown };
    for (const method of LOCALE_METHODS[owner]) {
      wrapMethod(type.prototype, method, () => ({
        method(this: unknown, ...args: unknown[]) {
          if (this == null) throw new NativeTypeError(`${method} called on null or undefined`);
          const self = type === String ? `${this}` : owner === "Date" ? this : valueOf.call(this);
          return ask(owner, method, [pack(self)], converted(owner, method, args));
        },
      }));
    }
  }
  defineHidden(globalThis, "Intl", createIntl());
}
