import {
  Body,
  Catch,
  HttpException,
  StreamableFile,
  UseFilters,
  UseInterceptors,
  type ArgumentsHost,
  type CallHandler,
  type ExceptionFilter,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { map, type Observable } from 'rxjs';
import { isAnnotated } from '../model/declarations.js';
import { modelError } from '../model/model.js';
import type { Class } from '../model/types.js';
import { isInstance, withAnswers } from './json-answer.js';
import type { ReadBodyOptions } from './message.js';
import { exchangeOf, xmlAdmission } from './nest-platform.js';
import { validateInPlace } from './nest-validation.js';
import { isHangUp, payloadOf } from './node-http.js';
import { problemOf, type XmlProblem } from './problem.js';
import { replyOf, type WriteBodyOptions } from './reply.js';

export { serve } from './node-http.js';

/** The key under which `@Render()` notes its template. */
const RENDER_METADATA = '__renderTemplate__';

class ProblemException extends HttpException {}

/** Nest's own filter would send a problem as plain JSON. */
class ProblemFilter implements ExceptionFilter {
  catch(exception: ProblemException, host: ArgumentsHost): void {
    exchangeOf(host).sendProblem(exception.getResponse() as XmlProblem);
  }
}

Catch(ProblemException)(ProblemFilter);

/** Interceptors run after guards and before pipes, so `ValidationPipe` finds the instance as it would JSON. */
function reader(type: Class | undefined, options: ReadBodyOptions | undefined): NestInterceptor {
  return {
    async intercept(context, next) {
      const { response, read } = exchangeOf(context);
      try {
        const body = await read(type, options);
        context.switchToHttp().getRequest<{ body?: object }>().body = validateInPlace(body);
      } catch (error) {
        const problem = problemOf(error);
        if (!problem)
          throw isHangUp(error, response) ? new HttpException('The client has gone', 400) : error;
        throw new ProblemException(problem, problem.status, { cause: error });
      }
      return next.handle();
    },
  };
}

/** As `@Body()`, for XML. The class can be left out where the compiler records the parameter's type. */
export function XmlBody(type?: Class, options?: ReadBodyOptions): ParameterDecorator {
  return (target, key, index) => {
    const declared = (
      Reflect.getOwnMetadata('design:paramtypes', target, key!) as unknown[] | undefined
    )?.[index];
    const chosen = type ?? (isAnnotated(declared) ? declared : undefined);
    if (!chosen && !options?.context) {
      throw modelError(
        `${target.constructor.name}.${String(key)}`,
        'its parameter has no annotated class. Write @XmlBody(Class)',
      );
    }
    Body()(target, key, index);
    const method = Object.getOwnPropertyDescriptor(target, key!)!;
    UseInterceptors(xmlAdmission(target, key!), reader(chosen, options))(target, key!, method);
    UseFilters(new ProblemFilter())(target, key!, method);
  };
}

/** What a `@Render()` handler returns goes to its template, and is no answer. */
function isRendered(context: ExecutionContext): boolean {
  return Reflect.hasMetadata(RENDER_METADATA, context.getHandler());
}

/** Sends each instance of an annotated class that a handler returns as XML, or as JSON if the request prefers that. */
export class XmlInterceptor implements NestInterceptor {
  readonly #options: WriteBodyOptions;

  constructor(options: WriteBodyOptions = {}) {
    this.#options = options;
  }

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const toFile = (value: unknown): unknown => {
      if (context.getType() !== 'http') return value;
      if (!isInstance(value))
        return isRendered(context) ? value : withAnswers(value, this.#options);
      const { request, response, ownType, startAnswer } = exchangeOf(context);
      const { contentType: type, body } = replyOf(
        value,
        request.headers.accept,
        this.#options,
        ownType,
      );
      // Nest would leave the route's type in place, even on JSON.
      startAnswer(type);
      const payload = payloadOf(body, response);
      // Nest would end the response as if it were whole, or show the error to the client.
      return new StreamableFile(payload as Buffer, { type }).setErrorHandler(
        () => void response.destroy(),
      );
    };
    return next.handle().pipe(map(toFile));
  }
}
