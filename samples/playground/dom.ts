/** Makes an element. Strings become text nodes: nothing on this page is ever set as HTML. */
export function element<K extends keyof HTMLElementTagNameMap>(
  name: K,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(name);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function byId<E extends HTMLElement>(id: string): E {
  return document.getElementById(id) as E;
}
