import { jobs } from './jobs.ts'
import { serve } from './serve.ts'

export default serve(jobs)
