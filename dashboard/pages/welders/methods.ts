import { WeldMethod } from '../../../rules/schemas/welder.ts'
import { label } from '../../format/values.ts'

export const METHODS = WeldMethod.options.map((method) => [method, label(method)] as const)
