import { Binding } from '../../../rules/schemas/binding.ts'
import { parseOrRefuse, Refusal, withoutNulls } from '../../../rules/schemas/problems.ts'
import { QUALITY, STAFF } from '../../auth/roles.ts'
import { found } from '../problem.ts'
import { defineRoute } from '../route.ts'
import { ById, listOf, whole } from '../schemas.ts'

const BindingChange = Binding.partial({ id: true })

/** So that an error names the field as it was sent, and not by its place in a yard document. */
function asSent(error: unknown): unknown {
  if (!(error instanceof Refusal) || error.problems.length === 0) return error
  return new Refusal(
    error.kind,
    error.problems.map(({ path, message }) => ({ path: path.replace(/^bindings\[0\]\./, ''), message })),
  )
}

export const bindingRoutes = [
  defineRoute({
    method: 'get',
    path: '/api/v1/bindings',
    summary: "The bindings of devices' topics to sensors, retired ones too",
    roles: STAFF,
    response: listOf(Binding),
    handler: ({ core }) => whole(core.yard.bindings.all()),
  }),
  defineRoute({
    method: 'get',
    path: '/api/v1/bindings/:id',
    summary: 'One binding',
    roles: STAFF,
    params: ById,
    response: Binding,
    handler: ({ core, params: { id } }) => found(core.yard.bindings.get(id), 'binding', id),
  }),
  defineRoute({
    method: 'put',
    path: '/api/v1/bindings/:id',
    summary: 'Bind a device, or replace or retire its binding',
    roles: QUALITY,
    params: ById,
    body: BindingChange,
    checksOwnBody: true,
    response: Binding,
    handler({ core, params: { id }, body, user }) {
      const binding = parseOrRefuse(BindingChange, withoutNulls(body))
      if ((binding.id ?? id) !== id) throw new Refusal('invalid', [{ path: 'id', message: `must be "${id}", as in the address` }])
      try {
        core.apply({ bindings: [{ ...binding, id }] }, user.name)
      } catch (error) {
        throw asSent(error)
      }
      return found(core.yard.bindings.get(id), 'binding', id)
    },
  }),
]
