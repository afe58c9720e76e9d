import { randomInt } from 'node:crypto';
import type { Activity } from '../../contract/network';
import type { Product } from '../../contract/product';
import type { ProductTable } from './product-table';

/** Stands in for other users: sells a product, or refills it when it has run out. */
export class SimulatedActivity {
  private timer?: NodeJS.Timeout;
  private ids: number[] = [];

  constructor(private readonly products: ProductTable) {}

  read(): Activity {
    return { isOn: !!this.timer };
  }

  /** A change to just any of 10,000 products would hardly ever be seen. */
  aimAt(listed: Product[]): void {
    this.ids = listed.map(({ id }) => id);
  }

  start(): void {
    this.timer ??= setInterval(() => this.sell(), 400).unref();
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private sell(): void {
    if (this.ids.length === 0) return;
    const product = this.products.find(this.ids[randomInt(this.ids.length)]);
    if (product) this.products.save({ ...product, stock: product.stock ? product.stock - 1 : 50 });
  }
}
