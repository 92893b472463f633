import type { Route } from '../route.ts'
import { deliveryRoutes } from './registers/deliveries.ts'
import { mouldRoutes } from './registers/moulds.ts'
import { sampleRoutes } from './registers/samples.ts'
import { sensorRoutes } from './registers/sensors.ts'
import { storeRoutes } from './registers/stores.ts'

export const registerRoutes: Route[] = [...deliveryRoutes, ...sampleRoutes, ...storeRoutes, ...mouldRoutes, ...sensorRoutes]
