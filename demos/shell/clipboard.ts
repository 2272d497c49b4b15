/** Copies some text that an element shows. Returns what to tell the user. */
export async function copyAsync(text: string, shown: HTMLElement): Promise<string> {
  try {
    await navigator.clipboard.writeText(text);
    return "Copied";
  } catch {
    // The browser has withheld the clipboard, so the user must do it.
    getSelection()?.selectAllChildren(shown);
    return "Selected: now copy";
  }
}
