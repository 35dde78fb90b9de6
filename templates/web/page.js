// The pages work without this file. It spares reloads, and asks before mail is sent.
"use strict";

let latest = 0;

// refresh replaces the elements with these ids by those of the page at url.
// Of several under way, only the last one asked for counts.
async function refresh(url, ids) {
  const mine = ++latest;
  const response = await fetch(url);
  if (!response.ok) throw response;
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  if (mine !== latest) return false;
  for (const id of ids) {
    const old = document.getElementById(id), now = fresh.getElementById(id);
    if (old.innerHTML !== now.innerHTML) old.replaceChildren(...now.childNodes);
  }
  return true;
}

async function showTable(url) {
  const scroller = () => document.querySelector("#list .scroll") ?? {};
  const focused = document.activeElement.id, left = scroller().scrollLeft;
  // The address may hold the password, which fetch refuses.
  const { pathname, search, hash } = new URL(url);
  try {
    if (!(await refresh(location.origin + pathname + search, ["list", "found", "kept"]))) return;
  } catch {
    location.assign(url);
    return;
  }
  history.replaceState(null, "", pathname + search + hash);
  scroller().scrollLeft = left;
  document.getElementById(focused)?.focus({ preventScroll: true });
}

const filter = document.getElementById("filter");
if (filter) {
  let pause;
  const find = () => {
    const url = new URL(filter.action);
    url.search = new URLSearchParams(new FormData(filter));
    showTable(url);
  };
  filter.addEventListener("input", () => {
    clearTimeout(pause);
    pause = setTimeout(find, 150);
  });
  filter.addEventListener("submit", (event) => {
    event.preventDefault();
    find();
  });
  document.getElementById("list").addEventListener("click", (event) => {
    const link = event.target.closest("thead a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    showTable(link.href);
  });
}

async function followTask() {
  while (document.querySelector("#task progress")) {
    await new Promise((resolve) => setTimeout(resolve, 500));
    try {
      await refresh(location.origin + location.pathname, ["task"]);
    } catch (failure) {
      if (failure instanceof Response) return location.reload();
      document.querySelector("#task h2").textContent = "The server does not answer. Still trying…";
    }
  }
}
followTask();

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(event.target);
});
document.addEventListener("keydown", (event) => {
  const menu = event.key === "Escape" && event.target.closest(".menu[open]");
  if (!menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});
