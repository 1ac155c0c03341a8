/** The page's end of `editor-worker.ts`, which answers in the order asked. */
import type { Draft, ExampleClick } from "../../../shared/contract/template-set.ts";
import type { SimilarityGraph } from "../../../shared/engine/templates/editing/graph-layout.ts";
import type { TemplateEdit } from "../../../shared/engine/templates/editing/template-editor.ts";
import type { EditorRequest } from "./editor-worker.ts";
import EditorWorker from "./editor-worker.ts?worker";

export class EditorThread {
  readonly #worker = new EditorWorker();
  readonly #waiting: { resolve: (value: never) => void; reject: (error: Error) => void }[] = [];
  #failure: Error | undefined;

  constructor() {
    this.#worker.onmessage = ({ data }: MessageEvent<{ value: never; failure?: string }>) => {
      const asker = this.#waiting.shift();
      if (data.failure) asker?.reject(new Error(data.failure));
      else asker?.resolve(data.value);
    };
    this.#worker.onerror = () => {
      this.#failure = new Error("The workshop has stopped. Your edits are kept: open the set again.");
      for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
    };
  }

  load(clicks: ExampleClick[], sampleRate: number): Promise<SimilarityGraph> {
    return this.#ask({ kind: "load", clicks, sampleRate });
  }

  apply(draft: Draft, edit: TemplateEdit): Promise<Draft> {
    return this.#ask({ kind: "edit", draft, edit });
  }

  close(): void {
    this.#worker.terminate();
  }

  #ask<Value>(request: EditorRequest): Promise<Value> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      this.#waiting.push({ resolve, reject });
      this.#worker.postMessage(request);
    });
  }
}
