import { byHand } from './by-hand.js';
import type { Step } from './data.js';
import { orders, withDefaults as ordersWithDefaults } from './orders.js';
import { stock, withDefaults as stockWithDefaults } from './stock.js';

/** What these write depends on which version generated the classes. */
export const withDefaults: Record<string, Step> = { ...ordersWithDefaults, ...stockWithDefaults };

export const steps: Record<string, Step> = { ...orders, ...stock, ...byHand, ...withDefaults };
