/** One method for each route, under its operation id in the OpenAPI document, and a few that combine routes. */
import type { BatchRequest, BatchResponse } from "../api/batch-schema.ts";
import type { Limits } from "../api/limits.ts";
import type { Job, JobList, JobListQuery, ServedAnswer, Upload } from "../jobs/schema.ts";
import type { KeyUsage } from "../jobs/spending.ts";
import type * as Wire from "../types.ts";
import { type Files, payloadOf } from "./bodies.ts";
import { follow } from "./events.ts";
import { type Call, type CallOptions, type ClientOptions, Transport } from "./transport.ts";
import {
  denseSource,
  type ListedColumns,
  listedSource,
  type ScoreSource,
  scoresPayload,
  sendMissing,
  type UploadOptions,
} from "./upload.ts";

/** `read` says how the files were read, when files were sent. */
export type WithRead<Result> = Result & { read?: Wire.Read };

export interface JobOptions extends CallOptions {
  /** false leaves out the answer; `progress` still has its total and bound. */
  readonly answer?: boolean;
}

export interface CreateOptions extends CallOptions {
  readonly idempotencyKey?: string;
  /** So many listed cells will be uploaded, instead of the whole matrix. */
  readonly listed?: number;
}

/** The files of a problem. Their options may also set the fields `Own` of the request. */
type ProblemFiles<Own = unknown> = Files<Wire.FileOptions & Own>;
/** A view that fits a query: its slice is text, such as `*,*,G2`. */
type FlatView = Omit<Wire.ReducedView, "slice"> & { slice?: string };
type CriteriaFiles = Files<Wire.CriteriaFileOptions & Pick<Wire.CriteriaRequest, "standardise" | "curvePoints">>;

const jobPath = (id: string, part: string = ""): string => `/v1/jobs/${encodeURIComponent(id)}${part}`;

/** A call that fails throws an ApiError. An infeasible problem, or a limit that was reached, is an answer. */
export class Client {
  private readonly transport: Transport;

  constructor(options: ClientOptions) {
    this.transport = new Transport(options);
  }

  health(call?: CallOptions): Promise<{ status: "ok" }> {
    return this.get("/v1/health", call);
  }

  limits(call?: CallOptions): Promise<Limits> {
    return this.get("/v1/limits", call);
  }

  /** What this key has spent today, and its budget. */
  usage(call?: CallOptions): Promise<KeyUsage> {
    return this.get("/v1/usage", call);
  }

  openApi(call?: CallOptions): Promise<Record<string, unknown>> {
    return this.get("/openapi.json", call);
  }

  solve(problem: Wire.Problem | ProblemFiles, call?: CallOptions): Promise<WithRead<Wire.Explained<ServedAnswer>>> {
    return this.post("/v1/solve", problem, call);
  }

  approximate(
    problem: Wire.Problem | ProblemFiles,
    call?: CallOptions,
  ): Promise<WithRead<Wire.Explained<ServedAnswer>>> {
    return this.post("/v1/approximate", problem, call);
  }

  /** Solves many problems under one time limit. A faulty one does not throw: it has `{ error }` in its place. */
  batch(request: BatchRequest, call?: CallOptions): Promise<BatchResponse> {
    return this.post("/v1/batch", request, call);
  }

  verify(
    request: Wire.VerifyRequest | (ProblemFiles & { readonly answer: Blob }),
    call?: CallOptions,
  ): Promise<WithRead<Wire.Verdict>> {
    return this.post("/v1/verify", request, call);
  }

  criteria(request: Wire.CriteriaRequest | CriteriaFiles, call?: CallOptions): Promise<WithRead<Wire.CriteriaReport>> {
    return this.post("/v1/criteria", request, call);
  }

  sensitivity(
    request: Wire.SensitivityRequest | ProblemFiles<{ errorBound?: number }>,
    call?: CallOptions,
  ): Promise<WithRead<Wire.SensitivityReport>> {
    return this.post("/v1/sensitivity", request, call);
  }

  possible(
    request: Wire.SensitivityRequest | ProblemFiles<{ errorBound?: number }>,
    call?: CallOptions,
  ): Promise<WithRead<Wire.PossibleOptimum>> {
    return this.post("/v1/possible", request, call);
  }

  grouping(
    request: Wire.GroupingRequest | ProblemFiles<{ tolerance?: number }>,
    call?: CallOptions,
  ): Promise<WithRead<Wire.GroupingReport>> {
    return this.post("/v1/grouping", request, call);
  }

  reduced(
    request: Wire.ReducedRequest | ProblemFiles<FlatView>,
    call?: CallOptions,
  ): Promise<WithRead<Wire.ReducedMatrix>> {
    return this.post("/v1/reduced", request, call);
  }

  tour(
    request: Wire.TourRequest | Files<Wire.TourFileOptions & { sense?: Wire.Sense }>,
    call?: CallOptions,
  ): Promise<WithRead<Wire.TourAnswer>> {
    return this.post("/v1/tour", request, call);
  }

  teams(
    request: Wire.TeamsRequest | Files<Wire.TeamsFileOptions>,
    call?: CallOptions,
  ): Promise<WithRead<Wire.TeamsAnswer>> {
    return this.post("/v1/teams", request, call);
  }

  listReplayCases(call?: CallOptions): Promise<Wire.ReplayCases> {
    return this.get("/v1/replay/cases", call);
  }

  replay(request: Wire.ReplayRequest, call?: CallOptions): Promise<Wire.ReplayResponse> {
    return this.post("/v1/replay", request, call);
  }

  /**
   * A problem with scores starts at once; one with only `dimensions` waits for them. The same problem under the same
   * `idempotencyKey` gives the same job. Without one, a random key makes the client's own retries safe.
   */
  createJob(problem: Wire.Problem | ProblemFiles, call: CreateOptions = {}): Promise<Job> {
    const { idempotencyKey = crypto.getRandomValues(new Uint32Array(4)).join("-") } = call;
    const payload = payloadOf(problem);
    const headers = { ...payload.headers, "Idempotency-Key": idempotencyKey };
    const query = { ...payload.query, listed: call.listed };
    return this.transport.json({ ...call, ...payload, headers, query, method: "POST", path: "/v1/jobs" });
  }

  /** A page of this key's jobs, newest first. Its `next` is the `cursor` of the page after. */
  listJobs({ limit, cursor, ...call }: JobListQuery & CallOptions = {}): Promise<JobList> {
    return this.get("/v1/jobs", { ...call, query: { limit, cursor } });
  }

  getJob(id: string, { answer, ...call }: JobOptions = {}): Promise<Job> {
    return this.get(jobPath(id), { ...call, query: { answer } });
  }

  /** The job's best answer so far, as the text of a CSV file. */
  getJobCsv(id: string, call?: CallOptions): Promise<string> {
    return this.transport.send({ ...call, method: "GET", path: jobPath(id) }, "text/csv", (reply) => reply.text());
  }

  /** Sends one range of scores, of up to `limits().job.maxUploadBytes`. */
  uploadScores(id: string, offset: number, scores: Wire.ScoreArray, call?: CallOptions): Promise<Upload> {
    const path = jobPath(id, "/scores");
    return this.transport.json({ ...call, ...scoresPayload(offset, scores), method: "PUT", path });
  }

  /** Sends all the scores that the job lacks, in pieces; or the cells, if it was made with `listed`. After an interruption, call it again. */
  async upload(
    id: string,
    scores: Wire.ScoreArray | ScoreSource | ListedColumns,
    options: UploadOptions = {},
  ): Promise<void> {
    const { upload, dimensions } = await this.getJob(id, { ...options, answer: false });
    if (!upload) return;
    const sizes = dimensions.map(({ size }) => size);
    const source = "scores" in scores ? listedSource(scores, sizes, upload.cells) : denseSource(scores, upload.cells);
    await sendMissing(upload, source, (offset, piece) => this.uploadScores(id, offset, piece, options), options);
  }

  startJob(id: string, call?: CallOptions): Promise<Job> {
    return this.transport.json({ ...call, method: "POST", path: jobPath(id, "/start") });
  }

  /** Stops the job, which keeps its best answer. */
  cancelJob(id: string, call?: CallOptions): Promise<Job> {
    return this.transport.json({ ...call, method: "POST", path: jobPath(id, "/cancel") });
  }

  /** Changes some scores, and solves again from the last reduced matrix. */
  correctScores(id: string, cells: readonly Wire.ListedCell[], call?: CallOptions): Promise<Job> {
    return this.transport.json({ ...call, ...payloadOf({ cells }), method: "PATCH", path: jobPath(id, "/scores") });
  }

  getReducedMatrix(id: string, view: FlatView = {}, call?: CallOptions): Promise<Wire.ReducedMatrix> {
    return this.get(jobPath(id, "/reduced"), { ...call, query: view });
  }

  /** The job now and after each change, until it ends. A lost connection is made again. */
  watchJob(id: string, { answer, ...call }: JobOptions = {}): AsyncGenerator<Job, void> {
    return follow(this.transport, { ...call, method: "GET", path: jobPath(id, "/events"), query: { answer } });
  }

  /** The job with its answer, once it is done, cancelled or failed. */
  async waitForJob(id: string, call: CallOptions & { onProgress?: (job: Job) => void } = {}): Promise<Job> {
    for await (const job of this.watchJob(id, { ...call, answer: false })) call.onProgress?.(job);
    return this.getJob(id, call);
  }

  deleteJob(id: string, call?: CallOptions): Promise<void> {
    return this.transport.send({ ...call, method: "DELETE", path: jobPath(id) }, null, async () => {});
  }

  private get<T>(path: string, call?: Omit<Call, "method" | "path">): Promise<T> {
    return this.transport.json({ ...call, method: "GET", path });
  }

  private async post<T>(path: string, input: object, call?: CallOptions): Promise<T> {
    return this.transport.json({ ...call, ...payloadOf(input), method: "POST", path });
  }
}
