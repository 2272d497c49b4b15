/** Copies some text, or else shows it selected in an element. Returns what to tell the user. */
export async function copyAsync(text: string, shown: HTMLElement): Promise<string> {
  try {
    await navigator.clipboard.writeText(text);
    return "Copied";
  } catch {
    // The browser has withheld the clipboard, so the user must do it.
    shown.textContent = text;
    getSelection()?.selectAllChildren(shown);
    return "Selected: now copy";
  }
}
