import type { Scope } from "./scope";

/** A declared type, as far as it tells which values fit. */
export type Type =
  /** `Van`, `string`, `Map<string, Van>`; `Van[]` is `Array<Van>`. `scope` knows the name. */
  | {
      readonly kind: "named";
      readonly name: string;
      readonly args: readonly Type[];
      readonly scope: Scope;
    }
  | { readonly kind: "literal"; readonly value: string | number | boolean | null }
  | { readonly kind: "union"; readonly options: readonly Type[] }
  | { readonly kind: "tuple"; readonly items: readonly Type[] }
  | { readonly kind: "function"; readonly result: Type | null }
  | {
      readonly kind: "object";
      readonly members: ReadonlyMap<string, Type>;
      /** The types that it extends, or is the intersection of. */
      readonly bases: readonly Type[];
    };

export function namedType(name: string, scope: Scope, args: readonly Type[] = []): Type {
  return { kind: "named", name, args, scope };
}

/** `Van | null` gives `Van`. */
export function withoutNull(type: Type): Type {
  if (type.kind !== "union") return type;
  const options = type.options.filter((one) => one.kind !== "literal" || one.value !== null);
  return options.length === 1 ? options[0]! : { kind: "union", options };
}
