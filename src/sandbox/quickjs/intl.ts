// Answers the guest's questions about locales. The guest is untrusted: it names one of a fixed
// list of pure methods, and gives and gets only JSON.
import {
  INTL_CLASSES,
  type IntlAnswer,
  type IntlRequest,
  LOCALE_METHODS,
  type Packed,
} from "../../languages/javascript/probe/runtime/intl-protocol";

type Methods = Record<string, (...args: unknown[]) => unknown>;
type Service = Methods & (new (...args: unknown[]) => Methods);

/** The work is done outside the guest's memory limit, so its size has a limit of its own. */
const MAX_REQUEST_CHARACTERS = 200_000;
const MAX_INSTANCES = 32;

/** Making a formatter costs far more than using it. */
const instances = new Map<string, Methods>();

export function answerIntl(request: string): string {
  let answer: IntlAnswer;
  try {
    if (request.length > MAX_REQUEST_CHARACTERS)
      throw new RangeError(`Intl takes at most ${MAX_REQUEST_CHARACTERS} characters in a run`);
    answer = { value: evaluate(JSON.parse(request) as IntlRequest) };
  } catch (error) {
    const { name, message } = error as Error;
    answer = { error: [name, message] };
  }
  return JSON.stringify(answer);
}

function evaluate([owner, method, subject, packed]: IntlRequest): unknown {
  const args = packed.map(unpack);
  if (offers(LOCALE_METHODS, owner, method)) {
    if (owner === "Intl") return (Intl as unknown as Methods)[method]!(...args);
    const { prototype } = { String, Number, BigInt, Date }[owner as "String"];
    return (prototype as unknown as Methods)[method]!.apply(unpack(subject[0]!), args);
  }
  const isCommon = method === "resolvedOptions" || method === "supportedLocalesOf";
  if (!(isCommon ? Object.hasOwn(INTL_CLASSES, owner) : offers(INTL_CLASSES, owner, method)))
    throw new TypeError("No such method");
  const service = (Intl as unknown as Record<string, Service>)[owner]!;
  if (method === "supportedLocalesOf") return service[method]!(...args);
  const key = owner + JSON.stringify(subject);
  const instance = instances.get(key) ?? new service(...subject.map(unpack));
  if (instances.size >= MAX_INSTANCES) instances.clear();
  instances.set(key, instance);
  const value = instance[method]!(...args);
  if (method !== "segment") return value;
  // Each segment repeats the whole text, which the guest has already.
  return Array.from(value as Intl.Segments, (segment) => ({ ...segment, input: undefined }));
}

function offers(table: Record<string, readonly string[]>, owner: string, method: string): boolean {
  return Object.hasOwn(table, owner) && table[owner]!.includes(method);
}

function unpack([type, value]: Packed): unknown {
  if (type === "number") return Number(value);
  if (type === "bigint") return BigInt(value as string);
  return type === "date" ? new Date(Number(value)) : value;
}
