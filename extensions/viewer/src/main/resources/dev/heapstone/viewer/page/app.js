// Shows the view that the address names.
import { h } from "./dom.js";
import { filesView } from "./files.js";
import { objectView, rootView } from "./objects.js";
import { tableView, typesView } from "./types.js";

const KEPT_VIEWS = 30;
const main = document.querySelector("main");
const jump = document.querySelector("#jump input");

/** By history entry, so that going back finds a tree as it was left. */
const views = new Map();
let current;

function build(kind, id, query) {
  if (kind === "") return rootView();
  if (kind === "object" && id) return objectView(id, Number(query.get("at") ?? -1));
  if (kind === "types") return id ? tableView(id, Number(query.get("offset") ?? 0)) : typesView();
  if (kind === "files") return filesView();
  throw new Error("There is no such view.");
}

async function navigate() {
  const [path, query] = location.hash.replace(/^#\/?/, "").split("?");
  const [kind, id] = path.split("/");
  if (!history.state) history.replaceState(Math.random(), "");
  const entry = history.state;
  const focusedId = document.activeElement.id;
  if (current) Object.assign(current, { focus: document.activeElement, scroll: scrollY });
  current = null;
  main.setAttribute("aria-busy", "true");
  const view = views.get(entry) ?? (await load(entry, kind, id && encodeURIComponent(id), new URLSearchParams(query)));
  if (entry !== history.state) return;
  current = view;
  main.replaceChildren(view.element);
  main.removeAttribute("aria-busy");
  document.title = `${main.querySelector("h1").textContent} · Heapstone`;
  for (const tab of document.querySelectorAll("nav a")) tab.ariaCurrent = tab.dataset.view === (kind || "object") ? "page" : null;
  restore(view, focusedId);
}

async function load(entry, kind, id, query) {
  try {
    views.set(entry, { element: h("div", null, await build(kind, id, query)) });
    if (views.size > KEPT_VIEWS) views.delete(views.keys().next().value);
    return views.get(entry);
  } catch (error) {
    return { element: h("div", null, h("h1", { tabindex: -1 }, "Nothing to show"), h("p.error", { role: "alert" }, error.message)) };
  }
}

/** The focus goes to where it was, or stays on a pager's button, or goes to the tree. */
function restore(view, focusedId) {
  const candidates = [view.focus, document.getElementById(focusedId), main.querySelector("[data-focus]"), main.querySelector("h1")];
  const target = candidates.find((element) => main.contains(element) && element.matches("[href], [tabindex]"));
  target.focus({ preventScroll: true });
  scrollTo(0, view.scroll ?? 0);
  if (view.scroll === undefined && target.matches("[role=group] *")) target.scrollIntoView({ block: "center" });
}

jump.form.addEventListener("submit", (event) => {
  event.preventDefault();
  location.assign(`#/object/${jump.value.replace(/\D/g, "")}`);
  jump.value = "";
});
addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.target.matches("input")) {
    event.preventDefault();
    jump.focus();
  }
});
history.scrollRestoration = "manual";
addEventListener("hashchange", navigate);
navigate();
