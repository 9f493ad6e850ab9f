// The History page: lists the published versions with their changes, and restores one.

import { sitePath } from "../shared/addresses.js";
import { fill, h } from "../shared/dom.js";
import { badge, button, caution, problem, small, spreadRow } from "../shared/widgets.js";
import { counted } from "../shared/wording.js";
import { askToConfirm } from "../shared/workbench/dialogs.js";
import { post, read } from "../shared/workbench/draft-api.js";
import { drawFrame, panel, waiting } from "../shared/workbench/frame.js";
import { changedFile, effectReport, orProblem, shortName } from "../shared/workbench/reports.js";

const SHORT_ID = 7;
const MOST_FILES_NAMED = 4;

const refusal = h("div");
const content = h("div", { id: "versions" });

const showRefusal = (error) => fill(refusal, problem(error.message));
const fileNames = (files) =>
  files.length > MOST_FILES_NAMED ? counted(files.length, "file") : files.map(shortName).join(", ");

async function restore(version) {
  const { files } = await read("files");
  const changed = files.filter((file) => file.status).map((file) => file.path);
  const warning = `The version becomes the draft, in place of your changes to ${fileNames(changed)}.`;
  if (changed.length > 0 && !(await askToConfirm("Replace the draft?", warning, "Replace it"))) return;
  await post(`history/${version.id}/restore`);
  location.assign(sitePath("/review"));
}

function changesOf(version) {
  const inside = h("div", {}, waiting("Comparing"));
  async function load() {
    const { diff, files } = await read(`history/${version.id}`);
    fill(
      inside,
      orProblem(diff, effectReport),
      files.map((file) => changedFile(file)),
    );
  }
  const details = h("details", {}, h("summary", {}, "What it changed"), inside);
  details.addEventListener("toggle", () => load().catch((error) => fill(inside, problem(error.message))), {
    once: true,
  });
  return details;
}

function versionCard(version, isPublished) {
  const when = new Date(version.time * 1000).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
  const facts = small([when, version.author, fileNames(version.files), version.id.slice(0, SHORT_ID)].join(" · "));
  const action = isPublished
    ? badge("valid", "Published now")
    : button("Restore", () => restore(version).catch(showRefusal));
  return h(
    "section",
    { class: "card version" },
    spreadRow(h("div", {}, h("h2", {}, version.sentence), facts), action),
    changesOf(version),
  );
}

async function pageOfVersions(skip) {
  const { versions, unrecorded, note, is_kept: isKept, may_have_more: mayHaveMore } = await read("history", { skip });
  if (skip === 0 && versions.length === 0)
    return panel("No versions yet", h("p", {}, note || "The history starts when you first publish."));
  const isOutOfStep = skip === 0 && unrecorded.length > 0;
  const outlook = isKept ? " That becomes a version of its own when you next publish." : "";
  const older = button("Show older versions", () => showOlder().catch(showRefusal));
  async function showOlder() {
    older.replaceWith(h("div", {}, await pageOfVersions(skip + versions.length)));
  }
  return [
    skip === 0 && note !== "" && caution(note),
    isOutOfStep && caution(`Changed on disk since the newest version: ${fileNames(unrecorded)}.${outlook}`),
    versions.map((version, at) => versionCard(version, skip + at === 0 && !isOutOfStep)),
    mayHaveMore && older,
  ];
}

export async function start(main, status) {
  const lead = h(
    "p",
    { class: "about" },
    "Restoring makes a version the draft. You review it before customers see it.",
  );
  if (!drawFrame(main, status, "History", lead, refusal, content)) return null;
  const draw = () => pageOfVersions(0).then((versions) => fill(content, versions), showRefusal);
  await draw();
  return draw;
}
