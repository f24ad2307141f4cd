/** Keeps the live parts of a page fresh. They are patched in place, so focus, scrolling and ticked boxes stay. */
export const refreshScript = `
const shown = new Map([...document.querySelectorAll('[data-live]')].map((part) => [part.id, part.innerHTML]));
let timer;
let refreshes = 0;

/** A row goes by its link and a button by its request, so that the focus never passes to one that does something else. */
function identity(node) {
  const own = node.nodeName === 'TR' ? node.querySelector('a') : node;
  return node.nodeName + ['id', 'href', 'data-path'].map((name) => own?.getAttribute?.(name));
}

function patch(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  // Whether a table is folded out is the user's choice.
  const names = new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()]);
  for (const name of [...names].filter((name) => name !== 'open' && old.getAttribute(name) !== fresh.getAttribute(name))) {
    if (fresh.hasAttribute(name)) old.setAttribute(name, fresh.getAttribute(name));
    else old.removeAttribute(name);
  }
  let next = old.firstChild;
  for (const child of [...fresh.childNodes]) {
    const wanted = identity(child);
    let match = next;
    // Text matches only in place: looking ahead for it would throw out the elements between.
    while (match && identity(match) !== wanted) match = child.nodeType === Node.ELEMENT_NODE && match.nextSibling;
    if (!match) {
      old.insertBefore(child, next);
      continue;
    }
    while (next !== match) next = removed(next);
    next = match.nextSibling;
    patch(match, child);
  }
  while (next) next = removed(next);
}

/** Gives the node that followed it. */
function removed(node) {
  const { nextSibling } = node;
  node.remove();
  return nextSibling;
}

function refreshLater(seconds) {
  if (seconds) timer = setTimeout(() => (document.hidden ? refreshLater(seconds) : refresh()), 1000 * seconds);
}

function stopRefreshing() {
  clearTimeout(timer);
  return ++refreshes;
}

async function refresh() {
  const turn = stopRefreshing();
  const response = await fetch(location.href).catch(() => undefined);
  const text = response?.ok && (await response.text().catch(() => undefined));
  if (turn !== refreshes) return;
  if (response?.status === 404) return location.reload();
  byId('offline').hidden = Boolean(text);
  if (!text) return refreshLater(2);
  const page = new DOMParser().parseFromString(text, 'text/html');
  for (const part of page.querySelectorAll('[data-live]')) {
    if (shown.get(part.id) === part.innerHTML) continue;
    shown.set(part.id, part.innerHTML);
    patch(byId(part.id), part);
  }
  refreshLater(Number(page.body.dataset.refresh));
}

refreshLater(Number(document.body.dataset.refresh));
`;
