import { z } from 'zod'
import { parseOrRefuse, Refusal, withoutNulls } from '../../../rules/schemas/problems.ts'
import { MAX_QUALIFICATIONS, Qualification, VALIDITIES, validityOn, Welder, WeldMethod } from '../../../rules/schemas/welder.ts'
import { dayOf, iso } from '../../../rules/time.ts'
import { QUALITY, STAFF } from '../../auth/roles.ts'
import type { Core } from '../../core.ts'
import { found } from '../problem.ts'
import { defineRoute } from '../route.ts'
import { ById, Instant, listOf, whole } from '../schemas.ts'

const WelderToday = Welder.extend({
  qualifications: z.array(z.object({ ...Qualification.shape, validity: z.enum(VALIDITIES) })),
  qualified_for: z.array(WeldMethod).describe("The methods with a qualification that is valid today, in the yard's time zone"),
})

const WelderRecord = WelderToday.extend({
  history: z.array(z.object({ at: Instant, actor: z.string(), welder: Welder })).describe('Each version of the entry, oldest first'),
  runs: z.array(z.string()).describe('The runs that name this welder'),
})

const ignored = z.unknown().optional().describe('Ignored, so that an entry can be read, edited and sent back')

/** The list is required: a change of name that left it out would fail every seam of the welder's. */
const WelderChange = Welder.partial({ id: true }).extend({
  qualifications: z.array(Qualification.safeExtend({ validity: ignored })).max(MAX_QUALIFICATIONS),
  qualified_for: ignored,
  history: ignored,
  runs: ignored,
})

function today({ yard }: Core, welder: Welder): z.infer<typeof WelderToday> {
  const day = dayOf(Date.now(), yard.timezone)
  const qualifications = welder.qualifications.map((held) => ({ ...held, validity: validityOn(held, day) }))
  const isQualified = (method: WeldMethod): boolean => qualifications.some((held) => held.method === method && held.validity === 'valid')
  return { ...welder, qualifications, qualified_for: WeldMethod.options.filter(isQualified) }
}

function recordOf(core: Core, id: string): z.infer<typeof WelderRecord> {
  return {
    ...today(core, found(core.yard.welders.get(id), 'welder', id)),
    history: core.yard.welders.history(id).map(({ at, actor, body }) => ({ at: iso(at), actor, welder: body })),
    runs: core.runs.index.relyingOn('welder', id),
  }
}

export const welderRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/welders',
    summary: 'The welder register, with what each welder is qualified for today',
    roles: STAFF,
    response: listOf(WelderToday),
    handler: ({ core }) => whole(core.yard.welders.all().map((welder) => today(core, welder))),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/welders/:id',
    summary: "One welder, with today's validity, every earlier version of the entry and the welder's runs",
    roles: STAFF,
    params: ById,
    response: WelderRecord,
    handler: ({ core, params: { id } }) => recordOf(core, id),
  }),
  defineRoute({
    method: 'put',
    path: '/api/v1/welders/:id',
    summary: "Register a welder or replace the entry. The welder's seams are judged again",
    roles: QUALITY,
    params: ById,
    body: WelderChange,
    checksOwnBody: true,
    response: WelderRecord,
    handler({ core, params: { id }, body, user }) {
      // Checked here first, so that an error names the field as it was sent and not by its place in a yard document.
      const welder = parseOrRefuse(WelderChange, withoutNulls(body))
      if ((welder.id ?? id) !== id) throw new Refusal('invalid', [{ path: 'id', message: `must be "${id}", as in the address` }])
      const qualifications = welder.qualifications.map(({ validity: _, ...held }) => held)
      core.apply({ welders: [{ id, name: welder.name, qualifications }] }, user.name)
      return recordOf(core, id)
    },
  }),
]
