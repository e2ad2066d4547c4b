FROM python:3.12-slim

# For Chinese, Japanese and Korean names on printed papers.
RUN apt-get update && apt-get install --yes --no-install-recommends fonts-wqy-microhei && rm -r /var/lib/apt/lists

COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt '/source[pdf]' \
    && useradd --system kingpost \
    && install --directory --owner kingpost --mode 700 /data

USER kingpost
# The one folder that this user can write to and that is kept, so a backup with a plain name goes there.
WORKDIR /data
ENV KINGPOST_DATA=/data PYTHONUNBUFFERED=1
EXPOSE 8000
CMD ["kingpost", "serve", "--host", "0.0.0.0", "--port", "8000"]
