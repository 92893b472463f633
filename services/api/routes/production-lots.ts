import { z } from 'zod'
import { ProductionLotInput } from '../../../rules/vessel/schemas.ts'
import { QUALITY, STAFF } from '../../auth/roles.ts'
import { found } from '../problem.ts'
import { defineRoute } from '../route.ts'
import { ById, listOf, whole } from '../schemas.ts'
import { LotStanding } from './vessel-schemas.ts'

const ProductionLot = LotStanding.extend({ vessels: z.array(z.string()) })

export const productionLotRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/production-lots',
    summary: 'The lots formed for statistical verification',
    roles: STAFF,
    response: listOf(LotStanding),
    handler: ({ core }) => whole(core.vessels.productionLots.all()),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/production-lots/:id',
    summary: 'A production lot with its sampling plan and result',
    roles: STAFF,
    params: ById,
    response: ProductionLot,
    handler: ({ core, params: { id } }) => found(core.vessels.productionLots.get(id), 'production lot', id),
  }),
  defineRoute({
    method: 'post',
    path: '/api/v1/production-lots',
    summary: 'Form a production lot, and draw its sample',
    roles: QUALITY,
    status: 201,
    body: ProductionLotInput,
    response: ProductionLot,
    handler({ core, body, user }) {
      core.vessels.formLot(body, user.name)
      return found(core.vessels.productionLots.get(body.id), 'production lot', body.id)
    },
  }),
]
