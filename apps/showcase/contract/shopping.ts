export const shoppingUrl = '/api/shopping';

export const maxItemNameLength = 60;
export const maxQuantity = 99;

export interface ItemDraft {
  name: string;
  quantity: number;
  isBought: boolean;
}

export interface Item extends ItemDraft {
  id: number;
  /** Grows with each change. An update or a delete must name it in `If-Match`. */
  version: number;
}
