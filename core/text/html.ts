/** HTML to a tree that can be queried like the DOM. The only module that knows the HTML libraries. */
import { compile, selectAll, selectOne } from "css-select";
import { type AnyNode, DomHandler, type Element as Tag, isTag, isText, type ParentNode } from "domhandler";
import { Parser } from "htmlparser2";
import { NodeError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import type { Element } from "../plugin.ts";

class BoundedHandler extends DomHandler {
  #parts = 0;

  get depth(): number {
    return this.tagStack.length;
  }

  protected override addNode(node: Parameters<DomHandler["addNode"]>[0]): void {
    if (++this.#parts > LIMITS.pageParts) {
      throw new NodeError("too-large", `the page has more than ${LIMITS.pageParts} elements and texts`);
    }
    super.addNode(node);
  }
}

/** The parser's cost for a tag grows with the number of open ones, so below the depth limit none stays open. */
class ShallowParser extends Parser {
  readonly #handler: BoundedHandler;
  #flatten = false;

  constructor(handler: BoundedHandler) {
    super(handler);
    this.#handler = handler;
  }

  // Decided once for each tag: the parser asks before and after it has told the handler.
  override onopentagname(start: number, end: number): void {
    this.#flatten = this.#handler.depth > LIMITS.pageDepth;
    super.onopentagname(start, end);
  }

  override onclosetag(start: number, end: number): void {
    this.#flatten = false;
    super.onclosetag(start, end);
  }

  protected override isVoidElement(name: string): boolean {
    return this.#flatten || super.isVoidElement(name);
  }
}

type Query = ReturnType<typeof compile<AnyNode, Tag>>;

const queries = new Map<string, Query>();
const MOST_QUERIES = 500;

function query(selector: string): Query | string {
  // What :scope means depends on the element that is asked.
  if (selector.includes(":scope")) return selector;
  let compiled = queries.get(selector);
  if (!compiled) {
    if (queries.size >= MOST_QUERIES) queries.clear();
    queries.set(selector, compiled = compile<AnyNode, Tag>(selector, { relativeSelector: false }));
  }
  return compiled;
}

function textOf(node: AnyNode): string {
  if (isText(node)) return node.data;
  let text = "";
  for (const child of "children" in node ? node.children : []) text += textOf(child);
  return text;
}

class PageElement implements Element {
  readonly nodeType = 1;
  readonly #node: ParentNode & { wrapper?: PageElement };

  private constructor(node: ParentNode) {
    this.#node = node;
  }

  /** One wrapper for each node, so that elements compare with `===`. */
  static of(node: ParentNode & { wrapper?: PageElement }): PageElement {
    return node.wrapper ??= new PageElement(node);
  }

  get tagName(): string {
    return isTag(this.#node) ? this.#node.name.toUpperCase() : "#document";
  }

  get textContent(): string {
    return textOf(this.#node);
  }

  get parentElement(): Element | null {
    const { parent } = this.#node;
    return parent && isTag(parent) ? PageElement.of(parent) : null;
  }

  get nextElementSibling(): Element | null {
    let next = this.#node.next;
    while (next && !isTag(next)) next = next.next;
    return next && PageElement.of(next);
  }

  get children(): Element[] {
    return this.#node.children.filter(isTag).map(PageElement.of);
  }

  get childNodes(): Element["childNodes"] {
    return this.#node.children.flatMap((child): Element["childNodes"] =>
      isTag(child) ? [PageElement.of(child)] : isText(child) ? [{ nodeType: 3, textContent: child.data }] : []
    );
  }

  getAttribute(name: string): string | null {
    const key = name.toLowerCase();
    return isTag(this.#node) && Object.hasOwn(this.#node.attribs, key)
      ? this.#node.attribs[key] ?? null
      : null;
  }

  querySelector(selector: string): Element | null {
    const found = selectOne<AnyNode, Tag>(query(selector), this.#node);
    return found && PageElement.of(found);
  }

  querySelectorAll(selector: string): Element[] {
    return selectAll<AnyNode, Tag>(query(selector), this.#node).map(PageElement.of);
  }
}

/** Parses any text as HTML. Throws a `too-large` error for a page of more parts than `LIMITS` allows. */
export function parseHtml(text: string): Element {
  const handler = new BoundedHandler();
  new ShallowParser(handler).end(text);
  return PageElement.of(handler.root);
}
