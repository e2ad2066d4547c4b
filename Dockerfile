FROM python:3.12-slim

COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && useradd --system kingpost \
    && install --directory --owner kingpost --mode 700 /data

USER kingpost
ENV KINGPOST_DATA=/data PYTHONUNBUFFERED=1
EXPOSE 8000
CMD ["kingpost", "serve", "--host", "0.0.0.0", "--port", "8000"]
