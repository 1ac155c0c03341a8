/** Runs a `TemplateEditor` off the page's thread: comparing and grouping thousands of clicks takes seconds. */
import type { Draft, ExampleClick } from "../../../shared/contract/template-set.ts";
import {
  type TemplateEdit,
  TemplateEditor,
} from "../../../shared/engine/templates/editing/template-editor.ts";
import { messageOf } from "../../../shared/errors.ts";

export type EditorRequest =
  | { kind: "load"; clicks: ExampleClick[]; sampleRate: number }
  | { kind: "edit"; draft: Draft; edit: TemplateEdit };

let editor: TemplateEditor;

function answer(request: EditorRequest): unknown {
  if (request.kind === "edit") return editor.apply(request.draft, request.edit);
  editor = new TemplateEditor(request.clicks, request.sampleRate);
  return editor.graph();
}

addEventListener("message", ({ data }: MessageEvent<EditorRequest>) => {
  try {
    postMessage({ value: answer(data) });
  } catch (error) {
    postMessage({ failure: messageOf(error) });
  }
});
