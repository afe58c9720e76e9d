/** How long a delete waits before it is sent. */
export const undoWindow = 4000;
