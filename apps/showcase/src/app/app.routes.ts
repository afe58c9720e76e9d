import type { Routes } from '@angular/router';

/** Each page gets a route and a link in the header. */
export const pages = [
  {
    path: 'products',
    title: 'Products',
    loadComponent: () => import('./products/products-page').then((m) => m.ProductsPage),
  },
  {
    path: 'board',
    title: 'Board',
    loadComponent: () => import('./board/board-page').then((m) => m.BoardPage),
  },
  {
    path: 'lab',
    title: 'Race lab',
    loadComponent: () => import('./lab/lab-page').then((m) => m.LabPage),
  },
  {
    path: 'endless',
    title: 'Endless',
    loadComponent: () => import('./endless/endless-page').then((m) => m.EndlessPage),
  },
  {
    path: 'dashboard',
    title: 'Dashboard',
    loadComponent: () => import('./dashboard/dashboard-page').then((m) => m.DashboardPage),
  },
  {
    path: 'offline',
    title: 'Offline',
    loadComponent: () => import('./offline/offline-page').then((m) => m.OfflinePage),
  },
  {
    path: 'uploads',
    title: 'Uploads',
    loadComponent: () => import('./uploads/uploads-page').then((m) => m.UploadsPage),
  },
  {
    path: 'verify',
    title: 'Verify',
    loadComponent: () => import('./verify/verify-page').then((m) => m.VerifyPage),
  },
] satisfies Routes;

export const routes: Routes = [...pages, { path: '**', redirectTo: 'products' }];
