"use strict";
const form = document.getElementById("filters");
const packages = [...document.querySelectorAll(".package")].map((element) => ({
  element,
  tags: element.dataset.tags.split(" "),
  findings: [...element.querySelectorAll("article")],
  text: null,
}));
const MAX_UNFOLDED = 3;

function matches(item, words, tag, rule) {
  if (tag && !item.tags.includes(tag)) return false;
  if (rule && !item.findings.some((finding) => finding.dataset.rule === rule)) return false;
  return words.every((word) => (item.text ??= item.element.textContent.toLowerCase()).includes(word));
}

function filter() {
  const { search, show, rule, info, count } = form.elements;
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const shown = [];
  for (const item of packages) {
    item.element.hidden = !matches(item, words, show.value, rule.value);
    if (item.element.hidden) continue;
    shown.push(item);
    for (const finding of item.findings) {
      finding.hidden = rule.value !== "" && finding.dataset.rule !== rule.value;
    }
  }
  if (shown.length <= MAX_UNFOLDED) for (const item of shown) item.element.open = true;
  // What was searched for or picked may be an info finding.
  document.body.classList.toggle("quiet", !info.checked && !rule.value && words.length === 0);
  document.getElementById("none").hidden = shown.length > 0;
  count.value = `${shown.length} of ${packages.length}`;
}

const query = new URLSearchParams(location.search);
for (const name of ["search", "show", "rule"]) {
  if (query.has(name)) form.elements[name].value = query.get(name);
}
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
form.hidden = false;
filter();
