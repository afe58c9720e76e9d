import type { FastifyInstance } from 'fastify';
import {
  type ImageType,
  imageTypes,
  maxImageBytes,
  refuseImage,
  type Upload,
} from '../../contract/upload';
import { ApiError, invalid, validate } from '../api-error';
import { RecentRecords, recordParams } from '../recent-records';

/** How a file of each type begins, in hexadecimal. */
const signatures: Record<ImageType, RegExp> = {
  'image/png': /^89504e470d0a1a0a/,
  'image/jpeg': /^ffd8ff/,
  'image/webp': /^52494646.{8}57454250/,
};

/** Checks each image and records its size. The image itself is not kept. */
export async function uploadRoutes(app: FastifyInstance): Promise<void> {
  const uploads = new RecentRecords<Upload>();

  app.removeAllContentTypeParsers();
  app.addContentTypeParser([...imageTypes], { parseAs: 'buffer' }, (_, body, done) =>
    done(null, body),
  );

  app.get('/api/uploads/:id', async ({ params }): Promise<Upload> => {
    const { id } = validate(recordParams, params);
    return uploads.find(id) ?? { id, receivedBytes: 0 };
  });

  app.put<{ Body?: Buffer }>('/api/uploads/:id', { bodyLimit: maxImageBytes }, async (request) => {
    const { id } = validate(recordParams, request.params);
    const { body = Buffer.alloc(0), headers, socket } = request;
    const type = (headers['content-type'] ?? '').split(';')[0].trim().toLowerCase();
    const refusal = refuseImage(type, body.length);
    if (refusal) throw invalid({ image: refusal });
    if (!signatures[type as ImageType].test(body.toString('hex', 0, 12))) {
      throw invalid({ image: 'This file is not the kind of image that its name says.' });
    }
    if (socket.destroyed) throw new ApiError(400, 'The upload was cancelled.');
    return uploads.save({ id, receivedBytes: body.length });
  });
}
