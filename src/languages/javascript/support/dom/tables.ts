import { childElements, type Element, factory } from "./element";
import { refuse } from "./members";
import { collection, members } from "./mixins";
import { insert, remove, STATE } from "./node";

function rowsOf(table: Element): Element[] {
  const inside = (parts: Element[]) =>
    parts.flatMap((part) => (part.localName === "tr" ? part : childElements(part, "tr")));
  return [["thead"], ["tbody", "tr"], ["tfoot"]].flatMap((tags) =>
    inside(childElements(table, ...tags)),
  );
}

const cellsOf = (row: Element) => childElements(row, "td", "th");

function checkIndex(index: number, most: number): void {
  if (index < -1 || index > most) refuse("IndexSizeError", `The index ${index} is out of range`);
}

function deleteFrom(all: readonly Element[], given: number): void {
  const index = given | 0;
  checkIndex(index, all.length - 1);
  if (all.length > 0) remove(all.at(index)!);
}

/** `home` gives the parent for an element that goes last. */
function insertInto(all: readonly Element[], given: number, tag: string, home: () => Element) {
  const index = given | 0;
  checkIndex(index, all.length);
  const next = all[index];
  return insert(factory.create(tag), next?.[STATE].parent ?? home(), next);
}

function createBody(table: Element): Element {
  const last = childElements(table, "tbody").at(-1);
  return insert(factory.create("tbody"), table, last?.nextSibling) as Element;
}

export const SECTION = members<Element>({
  get rows() {
    return collection(this, "rows", () => rowsOf(this));
  },
  deleteRow(index: number) {
    deleteFrom(rowsOf(this), index);
  },
  insertRow(index = -1) {
    const rows = rowsOf(this);
    const home = () =>
      this.localName !== "table"
        ? this
        : ((rows.at(-1)?.[STATE].parent as Element | undefined) ??
          childElements(this, "tbody").at(-1) ??
          createBody(this));
    return insertInto(rows, index, "tr", home);
  },
});

export const TABLE = members<Element>({
  get tBodies() {
    return collection(this, "tBodies", () => childElements(this, "tbody"));
  },
  get tHead() {
    return childElements(this, "thead")[0] ?? null;
  },
  get tFoot() {
    return childElements(this, "tfoot")[0] ?? null;
  },
  createTBody() {
    return createBody(this);
  },
  createTHead() {
    const next = childElements(this).find(
      ({ localName }) => !/^(caption|colgroup)$/.test(localName),
    );
    return childElements(this, "thead")[0] ?? insert(factory.create("thead"), this, next);
  },
  createTFoot() {
    return childElements(this, "tfoot")[0] ?? insert(factory.create("tfoot"), this);
  },
});

export const ROW = members<Element>({
  get cells() {
    return collection(this, "cells", () => cellsOf(this));
  },
  get rowIndex() {
    const parent = this.parentElement as Element | null;
    const isInSection = /^t(head|body|foot)$/.test(parent?.localName ?? "");
    const table = (isInSection ? parent!.parentElement : parent) as Element | null;
    const isTable = table && (table.localName === "table" || table[STATE].isSketch);
    return isTable ? rowsOf(table).indexOf(this) : -1;
  },
  get sectionRowIndex() {
    const parent = this.parentElement as Element | null;
    return parent && /^t(able|head|body|foot)$/.test(parent.localName)
      ? rowsOf(parent).indexOf(this)
      : -1;
  },
  deleteCell(index: number) {
    deleteFrom(cellsOf(this), index);
  },
  insertCell(index = -1) {
    return insertInto(cellsOf(this), index, "td", () => this);
  },
});

export const CELL = members<Element>({
  get cellIndex() {
    const row = this.parentElement as Element | null;
    return row?.localName === "tr" ? cellsOf(row).indexOf(this) : -1;
  },
});
