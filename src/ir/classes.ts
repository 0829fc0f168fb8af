import type { Class, Func } from "./code";
import { addTo } from "./lists";
import type { Scope } from "./scope";

let classCount = 0;

/** The classes of one file. */
export class Classes {
  readonly all: Class[] = [];
  private readonly byName = new Map<string, Class>();
  private readonly statics = new Map<Class, Class>();
  private readonly methods = new Map<string, Func[]>();

  constructor(private readonly scope: Scope) {}

  /** One name is one class, so that reopened classes and prototypes gather their methods. */
  obtain(name: string | null): Class {
    const known = name === null ? undefined : this.byName.get(name);
    if (known) return known;
    const cls: Class = {
      id: classCount++,
      name,
      path: name,
      scope: this.scope,
      declaration: null,
      superName: null,
      mixins: [],
      methods: new Map(),
      fieldTypes: new Map(),
      instances: null,
    };
    if (name !== null) this.byName.set(name, cls);
    this.all.push(cls);
    return cls;
  }

  /** The class itself, as the holder of its static methods. */
  staticsOf(cls: Class): Class {
    let statics = this.statics.get(cls);
    if (!statics) {
      this.statics.set(cls, (statics = this.obtain(cls.name && `${cls.name}.self`)));
      statics.instances = cls;
    }
    return statics;
  }

  named(name: string): Class | undefined {
    return this.byName.get(name);
  }

  define(cls: Class, name: string, method: Func): void {
    cls.methods.set(name, method);
    addTo(this.methods, name, method);
  }

  methodsNamed(name: string): readonly Func[] | undefined {
    return this.methods.get(name);
  }
}

/** Every plain function has a `this` of its own, and most are no class. */
export function isDefined({ methods, declaration }: Class): boolean {
  return methods.size > 0 || declaration !== null;
}
