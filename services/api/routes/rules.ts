import { describeCatalogue, RuleEntry } from '../../../rules/catalogue/describe.ts'
import { EVERYONE } from '../../auth/roles.ts'
import { defineRoute } from '../route.ts'
import { listOf, whole } from '../schemas.ts'

export const ruleRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/rules',
    summary: 'Every rule and standing alarm, with its requirement, clause, figures and how the clause is read',
    roles: EVERYONE,
    response: listOf(RuleEntry),
    handler: () => whole(describeCatalogue()),
  }),
]
