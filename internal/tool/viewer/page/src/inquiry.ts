import { signal } from "@preact/signals";
import type { Asking } from "./server";
import { messageOf } from "./words";

export interface InquiryState<Answer> {
  answer?: Answer;
  error?: string;
  /** While waiting: the node that the replay has reached. */
  progress?: number;
}

/** The answer to the latest of a series of questions. A new one calls off the one before. */
export class Inquiry<Answer> {
  readonly state = signal<InquiryState<Answer>>({});
  private current?: AbortController;

  async start(question: (asking: Asking) => Promise<Answer>) {
    this.current?.abort();
    const { signal } = (this.current = new AbortController());
    const set = (state: InquiryState<Answer>) => signal.aborted || (this.state.value = state);
    set({ progress: 0 });
    try {
      set({ answer: await question({ signal, progress: (progress) => set({ progress }) }) });
    } catch (error) {
      set({ error: messageOf(error) });
    }
  }
}
