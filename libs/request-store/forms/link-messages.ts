/**
 * Points a control at the element that shows its messages, if there is one, and returns the undo.
 * The control's other descriptions stay.
 */
export function linkMessages(control: HTMLElement, id: string): () => void {
  if (!(control.getRootNode() as ParentNode).querySelector(`#${id}`)) return () => undefined;
  const describe = (...own: string[]): void => {
    const others = control.getAttribute('aria-describedby')?.split(/\s+/) ?? [];
    const ids = [...others.filter((other) => other && other !== id), ...own];
    if (ids.length) control.setAttribute('aria-describedby', ids.join(' '));
    else control.removeAttribute('aria-describedby');
  };
  // Both, since some screen readers ignore aria-errormessage.
  describe(id);
  control.setAttribute('aria-errormessage', id);
  return () => {
    describe();
    control.removeAttribute('aria-errormessage');
  };
}
