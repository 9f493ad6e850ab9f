// The files of the draft.

import { h } from "../shared/dom.js";
import { placeAddress } from "../shared/workbench/draft-api.js";
import { isError, shortName } from "../shared/workbench/reports.js";
import { MAKER_FILE, pictureName } from "./site-files.js";

const isRules = (file) => file.path.startsWith("rules/");
const isForTheSite = (file) => file.is_picture || file.path === MAKER_FILE;
const isInFolder = (file) => shortName(file.path).includes("/");
const folderOf = (file) => shortName(file.path).split("/")[0];
const nameOf = (name) => h("span", { class: "name", title: name }, name);
const status = (file) => file.status && h("span", { class: `status ${file.status}` }, file.status);

// The groups that the user has opened stay open when the list is drawn again.
const opened = new Set();

function group(title, files, place, signs, items) {
  const key = files[0].path;
  if (files.some((file) => file.path === place.file)) opened.add(key);
  const ontoggle = (event) => (event.target.open ? opened.add(key) : opened.delete(key));
  return h("details", { open: opened.has(key), ontoggle }, h("summary", {}, nameOf(title), signs), items);
}

// `report` holds the findings and the lacking rows.
export function fileList(files, place, report) {
  function errorSign(matches) {
    return report.findings.filter(isError).some(matches) && h("span", { class: "status error" }, "error");
  }

  function link(target, label, ...signs) {
    const isCurrent = target.file === place.file && target.table === place.table;
    return h("a", { href: placeAddress(target), "aria-current": isCurrent && "true" }, nameOf(label), signs);
  }

  const fileSigns = (file) => errorSign((finding) => finding.file === file.path) || status(file);
  const fileLink = (file, label) => link({ file: file.path }, label, fileSigns(file));

  function tableLink(file, table) {
    const matches = (each) => each.file === file.path && each.table === table;
    const lackSign = report.lacks.some(matches) && h("span", { class: "status lacking" }, "to fill");
    return link({ file: file.path, table }, table, errorSign(matches) || lackSign);
  }

  function tableGroup(file) {
    if (file.tables.length === 0) return fileLink(file, shortName(file.path));
    return group(
      shortName(file.path),
      [file],
      place,
      fileSigns(file),
      file.tables.map((table) => tableLink(file, table)),
    );
  }

  function folderGroup(folder) {
    const inside = inFolders.filter((file) => folderOf(file) === folder);
    const links = inside.map((file) => fileLink(file, shortName(file.path).slice(`${folder}/`.length)));
    return group(`${folder}/`, inside, place, inside.map(fileSigns).find(Boolean), links);
  }

  const inFolders = files.filter(isRules).filter(isInFolder);
  const families = files.filter((file) => isRules(file) && !isInFolder(file));
  const maker = files.find((file) => file.path === MAKER_FILE);
  const pictures = files.filter((file) => file.is_picture);
  const pictureLinks = pictures.map((file) => fileLink(file, pictureName(file.path)));
  return [
    h("h2", {}, "Rules"),
    families.map((file) => fileLink(file, shortName(file.path))),
    [...new Set(inFolders.map(folderOf))].map(folderGroup),
    h("h2", {}, "Tables"),
    files.filter((file) => !isRules(file) && !isForTheSite(file)).map(tableGroup),
    files.some(isForTheSite) && h("h2", {}, "Site"),
    maker && fileLink(maker, MAKER_FILE),
    pictures.length > 0 && group("pictures/", pictures, place, pictures.map(fileSigns).find(Boolean), pictureLinks),
  ];
}
