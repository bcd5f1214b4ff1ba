/** Python's values as plain data. A class is only a name here: nothing is ever looked up or called. */

/** A `Uint8Array` is a byte string that is not ASCII. One that is ASCII is a `string`, as it is in Python 2. */
export type Value = null | boolean | number | string | Uint8Array | Container | Global | Instance;

export class Container {
  /** A dict's items are its keys and values in turn, so that any object can be a key. */
  constructor(readonly kind: "tuple" | "list" | "set" | "dict", public items: Value[]) {}
}

/** A class or a function. */
export class Global {
  constructor(readonly module: string, readonly name: string) {}
}

/** What calling `type` with `args` would give. */
export class Instance {
  /** Its attributes. */
  state: Container | undefined = undefined;
  /** The content of a subclass of dict or list. */
  content: Container | undefined = undefined;

  constructor(readonly type: Global, readonly args: Value[]) {}
}

/** Whether `value` is a container of that kind. */
export function isKind(value: Value | undefined, kind: Container["kind"]): value is Container {
  return value instanceof Container && value.kind === kind;
}

/** Whether `value` is an instance of a class of that name. ff-spider's modules were renamed, its classes never. */
export function isA(value: Value | undefined, name: string): value is Instance {
  return value instanceof Instance && value.type.name === name;
}
