// The lecture's menu of explorers.
function render({ model, el }) {
  const menu = el.appendChild(document.createElement("select"));
  Object.assign(menu, { className: "hx-chooser", ariaLabel: "Explorer" });
  for (const [name, title] of model.get("titles")) menu.add(new Option(title, name));
  menu.value = model.get("chosen");
  menu.onchange = () => model.send(menu.value);
}

export default { render };
