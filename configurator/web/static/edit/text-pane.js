// A file as text. Every pause in typing saves it in the draft. A rule file comes with help.

import { fill, h } from "../shared/dom.js";
import { button } from "../shared/widgets.js";
import { placeAddress, put, read } from "../shared/workbench/draft-api.js";
import { shortName } from "../shared/workbench/reports.js";
import { offerCompletions } from "./completion.js";
import { askForRule } from "./rule-templates.js";
import { MERGED, mergeWithOtherWindow, saveQueue } from "./save-queue.js";
import { textEditor } from "./text-editor.js";

const TYPING_PAUSE_MS = 350;
const ADVICE =
  "Click a name to see where it comes from. Ctrl+click goes there, and Ctrl+Space offers names and values.";

function marksOf(help) {
  const colour = ([line, column, width, style]) => ({ line, column, width, style });
  const link = ([line, column, width, target]) => ({ line, column, width, style: "known", target });
  return [...help.colours.map(colour), ...help.links.map(link)];
}

function targetText({ file, line, table, heading }) {
  if (heading) return `Open the column ${heading} of the table ${table}`;
  if (table) return `Open the table ${table}`;
  return line > 1 ? `Go to its definition: ${shortName(file)}, line ${line}` : `Open ${shortName(file)}`;
}

export async function textPane(path, page) {
  let saved = await read("file", { path });
  const isRules = path.startsWith("rules/");
  const editor = textEditor(saved.text);
  const saving = saveQueue({ save, merge }, page);
  const foot = h("p", { id: "origin", class: "why" });
  let vocabulary = { words: [], keywords: [] };
  let timer = null;

  async function save() {
    const text = editor.source.value;
    const { version } = await put("file", { path, text, version: saved.version });
    saved = { text, version };
    if (isRules) getHelp();
  }

  async function merge() {
    const mine = editor.source.value;
    const merged = await mergeWithOtherWindow("merge-text", { path, base: saved.text, mine }, { mayKeepBoth: true });
    // What was typed meanwhile is merged in the next round.
    if (editor.source.value !== mine) return;
    if (merged.text === null) throw new Error("The file was deleted in another window.");
    saved = merged.theirs;
    editor.replaceText(merged.text);
    page.tell(MERGED);
  }

  async function getHelp() {
    const help = await read("help", { path }).catch(() => null);
    if (help?.version !== saved.version) return;
    vocabulary = help;
    editor.mark("help", saved.text, marksOf(help));
    showOrigin();
  }

  function showOrigin() {
    const target = editor.linkAtCaret()?.target;
    fill(foot, target ? h("a", { href: placeAddress(target) }, targetText(target)) : ADVICE);
  }

  function followLink(event) {
    const target = editor.linkAtCaret()?.target;
    if (target && (event.ctrlKey || event.metaKey)) page.go(placeAddress(target));
  }

  async function addRule() {
    const rule = await askForRule(vocabulary.words, editor.source.value);
    if (!rule) return;
    const text = editor.source.value.trimEnd();
    editor.type(text.length, editor.source.value.length, `\n\n${rule}\n`);
    editor.jumpTo(text.split("\n").length + 2);
  }

  editor.source.addEventListener("input", () => {
    saving.want();
    clearTimeout(timer);
    timer = setTimeout(saving.now, TYPING_PAUSE_MS);
  });
  if (isRules) {
    offerCompletions(editor, () => vocabulary);
    editor.source.addEventListener("click", followLink);
    for (const kind of ["click", "keyup"]) editor.source.addEventListener(kind, showOrigin);
  }
  const firstHelp = isRules && getHelp();

  return {
    title: path,
    tools: isRules && button("Add a rule", () => firstHelp.then(addRule)),
    node: [saving.refusal, editor.node, foot],
    version: () => saved.version,
    scrolling: editor.source,
    isTyping: () => true,
    isSaved: saving.isSaved,
    save: saving.now,
    jumpTo: ({ line, column }) => line && editor.jumpTo(Number(line), Number(column ?? 1)),
    mark({ findings }) {
      const own = findings.filter((finding) => finding.file === path);
      const marked = (finding) => ({ ...finding, width: Math.max(1, finding.width), style: `at-${finding.severity}` });
      editor.mark("findings", saved.text, own.map(marked));
    },
  };
}
