import { categories, type Category, type ProductDraft } from '../../contract/product';

/** Five kinds of goods a category, each with its usual price in dollars. */
const goods: Record<Category, Record<string, number>> = {
  Bath: { 'Bath Mat': 28, 'Hand Towel': 14, 'Soap Dish': 12, Bathrobe: 78, 'Wall Mirror': 110 },
  Bedroom: { 'Duvet Cover': 95, Pillowcase: 22, Blanket: 68, Nightstand: 160, 'Bed Frame': 640 },
  Furniture: { Armchair: 480, Bookcase: 290, 'Side Table': 130, 'Bar Stool': 115, Sofa: 1150 },
  Garden: { Planter: 36, 'Watering Can': 29, Hammock: 89, Parasol: 140, 'Deck Chair': 105 },
  Kitchen: { Kettle: 64, Teapot: 42, 'Mixing Bowl': 24, Skillet: 58, 'Pepper Mill': 32 },
  Lighting: { 'Desk Lamp': 72, 'Floor Lamp': 165, Pendant: 125, Sconce: 84, Lantern: 45 },
  Office: { 'Desk Pad': 34, Notebook: 12, 'Task Chair': 340, 'Pen Tray': 18, Pinboard: 46 },
  Storage: { Basket: 31, 'Coat Rack': 88, 'Shoe Bench': 135, 'Wall Shelf': 52, Trunk: 190 },
};

const ranges = (
  'Alder Aspen Birch Bramble Cedar Cove Dune Ember Fern Fjord Glen Harbor Heath ' +
  'Isle Juniper Larch Linden Meadow Moor Orchard Ridge Rowan Summit Tide Willow'
).split(' ');

const colors = 'Charcoal Clay Cream Forest Navy Ochre Rust Sage Sand Slate'.split(' ');

/** 10,000 products with distinct names, the same on every call. */
export function seedProducts(): ProductDraft[] {
  const random = seededRandom();
  return categories
    .flatMap((category) =>
      Object.entries(goods[category]).flatMap(([kind, dollars]) =>
        ranges.flatMap((range) =>
          colors.map((color) => ({
            name: `${range} ${kind}, ${color}`,
            category,
            priceCents: Math.round(dollars * (0.8 + random() * 0.5)) * 100 - 1,
            stock: Math.floor(random() ** 2 * 240),
          })),
        ),
      ),
    )
    .map((product) => ({ product, place: random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ product }) => product);
}

function seededRandom(): () => number {
  const modulus = 2 ** 31 - 1;
  let state = 20_240_607;
  return () => (state = (state * 48_271) % modulus) / modulus;
}
