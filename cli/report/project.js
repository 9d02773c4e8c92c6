// Searches, filters and sorts the table of a project's report.
"use strict";

{
  const table = document.getElementById("functions");
  const rows = [...table.tBodies[0].rows];
  const filter = document.getElementById("filter");
  const classes = document.getElementById("classes");
  const classOf = (row) => row.cells[2].textContent;
  const words = new Map(rows.map((row) => [row, [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase()]));

  for (const name of new Set(rows.map(classOf)))
    classes.add(new Option(`${name} (${rows.filter((row) => classOf(row) === name).length})`, name));

  const show = () => {
    const wanted = filter.value.toLowerCase().split(/\s+/);
    for (const row of rows)
      row.hidden = (classes.value !== "" && classOf(row) !== classes.value) || !wanted.every((word) => words.get(row).includes(word));
    document.getElementById("count").textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} functions`;
  };
  filter.addEventListener("input", show);
  classes.addEventListener("change", show);
  show();

  // The rows come with the most expensive first, which is the order of the class and of the bound.
  const position = new Map(rows.map((row, i) => [row, i]));
  const collator = new Intl.Collator("en", { numeric: true });
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => {
    heading.querySelector("button").addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const each of headings) each.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const order = (a, b) =>
        column < 2 ? collator.compare(a.cells[column].textContent, b.cells[column].textContent) : position.get(b) - position.get(a);
      table.tBodies[0].append(...rows.sort((a, b) => sign * order(a, b)));
    });
  });
}
