// A tree that loads a node's children when it is first opened, and works by keyboard.
// A node is { content, children?, href?, open?, current? }, where children() promises more nodes.
import { h } from "./dom.js";

const nodes = new WeakMap();
const itemOf = (element) => element.closest("[role=treeitem]");
const isOpen = (item) => item.getAttribute("aria-expanded") === "true";

export async function tree(label, top) {
  const root = h("ul.tree", { role: "tree", "aria-label": label, click, keydown, focusin }, await items(top));
  const first = root.querySelector("[data-focus]") ?? root.firstElementChild;
  first?.setAttribute("tabindex", 0);
  first?.setAttribute("data-focus", "");
  return root;
}

function items(list) {
  return Promise.all(
    list.map(async (node) => {
      const state = { "aria-expanded": node.children && "false", "data-focus": node.current ? "" : null };
      const item = h("li", { role: "treeitem", tabindex: -1, ...state }, h("div.row", null, node.content));
      nodes.set(item, node);
      if (node.open) await open(item);
      return item;
    }),
  );
}

async function open(item) {
  item.setAttribute("aria-expanded", "true");
  if (item.children.length > 1 && !item.lastElementChild.matches(".failed")) return;
  const group = h("ul", { role: "group", "aria-busy": "true" });
  item.replaceChildren(item.firstElementChild, group);
  try {
    group.append(...(await items(await nodes.get(item).children())));
  } catch (error) {
    group.classList.add("failed");
    group.append(h("li.error", { role: "alert" }, error.message));
  }
  group.removeAttribute("aria-busy");
}

function toggle(item) {
  if (isOpen(item)) item.setAttribute("aria-expanded", "false");
  else if (nodes.get(item).children) open(item);
}

function click({ target }) {
  if (target.closest(".row") && !target.closest("a") && getSelection().isCollapsed) toggle(itemOf(target));
}

/** The tree is one stop for the tab key. */
function focusin({ target, currentTarget }) {
  currentTarget.querySelector("[tabindex='0']")?.setAttribute("tabindex", -1);
  itemOf(target).setAttribute("tabindex", 0);
}

function keydown(event) {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const item = itemOf(event.target);
  const shown = [...event.currentTarget.querySelectorAll("[role=treeitem]")].filter((each) => each.offsetParent);
  const move = (by) => focus(shown[Math.max(0, Math.min(shown.length - 1, shown.indexOf(item) + by))]);
  const { href } = nodes.get(item);
  const action = {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    PageDown: () => move(20),
    PageUp: () => move(-20),
    End: () => move(Infinity),
    Home: () => move(-Infinity),
    ArrowRight: () => (isOpen(item) ? focus(item.querySelector("[role=treeitem]")) : toggle(item)),
    ArrowLeft: () => (isOpen(item) ? toggle(item) : focus(itemOf(item.parentElement))),
    " ": () => toggle(item),
    Enter: () => (href ? location.assign(href) : toggle(item)),
  }[event.key];
  if (action) {
    event.preventDefault();
    action();
  }
}

function focus(item) {
  item?.focus({ preventScroll: true });
  item?.firstElementChild.scrollIntoView({ block: "nearest" });
}
