import type { APIRequestContext } from '@playwright/test';
import { type Card, type Column, type User, userHeader } from '../contract/board';
import type { NetworkConditions, Traffic } from '../contract/network';
import type { Product, ProductPage } from '../contract/product';

/** Steers the server and reads its own account of things, past the page. */
export class ServerControl {
  constructor(private readonly request: APIRequestContext) {}

  reset(): Promise<void> {
    return this.call('POST', 'control/reset');
  }

  /** A request meets the conditions that held when it arrived. */
  setNetwork(conditions: Partial<NetworkConditions>): Promise<void> {
    return this.call('PATCH', 'control/network', conditions);
  }

  network(): Promise<NetworkConditions> {
    return this.call('GET', 'control/network');
  }

  hold(): Promise<void> {
    return this.call('POST', 'control/hold');
  }

  release(): Promise<void> {
    return this.call('POST', 'control/release');
  }

  traffic(): Promise<Traffic> {
    return this.call('GET', 'control/traffic');
  }

  async inFlight(): Promise<number> {
    return (await this.traffic()).inFlight;
  }

  async received(route: string): Promise<number> {
    return (await this.traffic()).received[route] ?? 0;
  }

  /** The products that the page lists, in its order. */
  newest(): Promise<Product[]> {
    return this.list('sort=-id&pageSize=10');
  }

  async list(query: string): Promise<Product[]> {
    return (await this.call<ProductPage>('GET', `products?${query}`)).items;
  }

  /** Changes a product as another user would. */
  change(id: number, changes: Partial<Product>): Promise<Product> {
    return this.call('PATCH', `products/${id}`, changes);
  }

  delete(id: number): Promise<void> {
    return this.call('DELETE', `products/${id}`);
  }

  cards(user: User): Promise<Card[]> {
    return this.call('GET', 'board/cards', undefined, { [userHeader]: user });
  }

  /** The titles in each of a user's columns, in order. */
  async board(user: User): Promise<Record<string, string[]>> {
    const headers = { [userHeader]: user };
    const columns = await this.call<Column[]>('GET', 'board/columns', undefined, headers);
    const cards = await this.cards(user);
    return Object.fromEntries(
      columns.map(({ id, name }) => [
        name,
        cards.filter(({ columnId }) => columnId === id).map(({ title }) => title),
      ]),
    );
  }

  private async call<T>(
    method: string,
    path: string,
    data?: object,
    headers?: Record<string, string>,
  ): Promise<T> {
    const options = { method, data, headers, failOnStatusCode: true };
    const response = await this.request.fetch(`/api/${path}`, options);
    return response.status() === 204 ? (undefined as T) : response.json();
  }
}
